if vim.g.loaded_hal then
  return
end
vim.g.loaded_hal = true

if vim.fn.has('nvim-0.11') == 0 then
  vim.notify('The HAL plugin needs Neovim 0.11 or later.', vim.log.levels.ERROR)
  return
end

---@param line string
---@return string[]
local function complete(_, line)
  return require('hal.procedures').complete(line)
end

vim.api.nvim_create_user_command('HalSchedule', function(command)
  require('hal.schedule').command(command.args, command.smods)
end, { nargs = '*', complete = complete, desc = 'Show the schedule of this file, or of one procedure' })

vim.api.nvim_create_user_command('HalMode', function(command)
  require('hal.modes').command(command.args)
end, { nargs = '*', complete = complete, desc = "Narrow a predicate's hints to one mode" })

vim.api.nvim_create_user_command('HalBuildParser', function()
  require('hal.parser').build()
end, { desc = "Compile HAL's tree-sitter parser" })

vim.api.nvim_create_autocmd('LspAttach', {
  group = vim.api.nvim_create_augroup('hal', {}),
  callback = function(event)
    local client = vim.lsp.get_client_by_id(event.data.client_id)
    if client and client.name == 'hal' then
      require('hal.views').attach(client, event.buf)
    end
  end,
})

if require('hal.options').is_on('server') then
  vim.lsp.enable('hal')
end
