-- The switches in `vim.g.hal`.
local M = {}

---@alias hal.Option 'server'|'inlay_hints'|'code_lenses'|'treesitter'

---@type hal.Option[]
M.names = { 'server', 'inlay_hints', 'code_lenses', 'treesitter' }

---@param name hal.Option
---@return boolean
function M.is_on(name)
  return type(vim.g.hal) ~= 'table' or vim.g.hal[name] ~= false
end

return M
