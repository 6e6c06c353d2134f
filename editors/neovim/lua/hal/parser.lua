-- Building and starting the tree-sitter parser.
local M = {}

local built = vim.fs.joinpath(vim.fn.stdpath('data'), 'site', 'parser', 'hal.so')

--- The grammar's C source, in the checkout that holds this plugin.
---@return string
function M.source()
  local file = assert(vim.uv.fs_realpath(debug.getinfo(1, 'S').source:sub(2)))
  return vim.fs.normalize(vim.fs.joinpath(vim.fs.dirname(file), '../../../../tree-sitter-hal/src/parser.c'))
end

--- Loads the parser. Neovim's own search misses a folder that was made after it started.
---@return boolean loaded
---@return string? failure Why a parser that is there cannot be used.
function M.load()
  local ok, loaded = pcall(vim.treesitter.language.add, 'hal', { path = vim.uv.fs_stat(built) and built or nil })
  if ok and loaded then
    -- A parser built from another version of the grammar may not fit the queries.
    ok, loaded = pcall(vim.treesitter.query.get, 'hal', 'highlights')
    if ok and not loaded then
      return false, 'The queries were not found: queries/hal must be a link to tree-sitter-hal/queries.'
    end
  end
  return ok and loaded ~= nil, not ok and tostring(loaded) or nil
end

--- Turns on highlights, folds and indents in the current buffer, if there is a parser.
function M.start()
  if not (require('hal.options').is_on('treesitter') and M.load()) then
    return
  end
  vim.treesitter.start()
  vim.bo.indentexpr = "v:lua.require'hal.indent'.of_line(v:lnum)"
  vim.bo.indentkeys = '!^F,o,O,0),0],0;,0<Bar>,0=->'
  local window = vim.wo[0][0]
  window.foldexpr = 'v:lua.vim.treesitter.foldexpr()'
  if vim.go.foldmethod == 'manual' then
    window.foldmethod, window.foldlevel = 'expr', 99
  end
end

--- Compiles the parser with `$CC`, and starts it in the HAL buffers that are open.
function M.build()
  local compiler = vim.split(vim.env.CC or 'cc', ' ', { trimempty = true })
  local source, complain = M.source(), require('hal.server').complain
  if vim.fn.executable(compiler[1] or '') == 0 then
    return complain(('No C compiler: `%s` was not found. Install one, or name it in $CC.'):format(compiler[1]))
  elseif not vim.uv.fs_stat(source) then
    return complain(('%s was not found. Load the plugin from a whole checkout of hal.'):format(source))
  end
  vim.fn.mkdir(vim.fs.dirname(built), 'p')
  -- Writing over a library that is loaded would crash the Neovim that loaded it.
  local fresh = built .. '.new'
  local arguments = { '-O2', '-shared', '-fPIC', '-I', vim.fs.dirname(source), source, '-o', fresh }
  local result = vim.system(vim.list_extend(compiler, arguments), { text = true }):wait()
  if result.code ~= 0 then
    return complain('The parser did not compile:\n' .. result.stderr)
  end
  local is_rebuild = vim.uv.fs_stat(built) ~= nil
  assert(vim.uv.fs_rename(fresh, built))
  for _, buffer in ipairs(vim.api.nvim_list_bufs()) do
    if vim.bo[buffer].filetype == 'hal' then
      vim.api.nvim_buf_call(buffer, M.start)
    end
  end
  vim.notify(('Built %s.%s'):format(built, is_rebuild and ' Restart Neovim to use it.' or ''))
end

return M
