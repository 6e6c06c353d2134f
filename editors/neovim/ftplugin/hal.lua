if vim.b.did_ftplugin then
  return
end
vim.b.did_ftplugin = true

vim.bo.commentstring = '% %s'
vim.bo.comments = 's1:/*,mb:*,ex:*/,:%'
vim.bo.suffixesadd = '.hal'
vim.bo.expandtab = true
vim.bo.shiftwidth = 4
vim.bo.softtabstop = -1
vim.opt_local.formatoptions:remove('t')
vim.opt_local.formatoptions:append('croql')

vim.b.undo_ftplugin = 'setlocal commentstring< comments< suffixesadd< expandtab< shiftwidth< softtabstop<'
  .. ' formatoptions< foldexpr< foldmethod< foldlevel< indentexpr< indentkeys<'
  .. ' | call v:lua.vim.treesitter.stop()'

require('hal.parser').start()
require('hal.server').warn_if_missing()
