-- `:checkhealth hal`.
local options = require('hal.options')
local parser = require('hal.parser')
local server = require('hal.server')

local M = {}

local VERSION_TIMEOUT_MS = 60000

local function check_options()
  if vim.g.hal ~= nil and type(vim.g.hal) ~= 'table' then
    return vim.health.error('vim.g.hal is not a table.', 'See :help hal-options')
  end
  for name, value in pairs(vim.g.hal or {}) do
    if not vim.list_contains(options.names, name) then
      vim.health.warn(('vim.g.hal.%s is not an option.'):format(name), 'See :help hal-options')
    elseif type(value) ~= 'boolean' then
      vim.health.warn(('vim.g.hal.%s must be true or false.'):format(name))
    end
  end
end

local function check_server()
  local program = server.program()
  if not program then
    return vim.health.info('The server is started by a function of your own.')
  elseif vim.fn.executable(program) == 0 then
    return vim.health.error(('The HAL server `%s` was not found.'):format(program), server.how_to_install)
  end
  local output = vim.system({ program, '--version' }, { text = true }):wait(VERSION_TIMEOUT_MS).stdout or ''
  if output:match('^hal %S') then
    vim.health.ok(('%s, from %s'):format(vim.trim(output), vim.fn.exepath(program)))
  else
    vim.health.error(('`%s` is not the HAL server.'):format(vim.fn.exepath(program)), server.how_to_install)
  end
end

local function check_parser()
  local loaded, failure = parser.load()
  if loaded then
    vim.health.ok('The tree-sitter parser and its queries load.')
  elseif failure then
    vim.health.error(failure, 'Run :HalBuildParser, then restart Neovim.')
  else
    vim.health.warn('The tree-sitter parser is not built: no folds or indents.', 'Run :HalBuildParser.')
  end
end

function M.check()
  vim.health.start('HAL')
  if vim.fn.has('nvim-0.11') == 0 then
    return vim.health.error('The plugin needs Neovim 0.11 or later.')
  end
  check_options()
  check_server()
  check_parser()
end

return M
