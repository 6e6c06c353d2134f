-- `:HalMode`: narrowing a predicate's hints to one mode.
local procedures = require('hal.procedures')
local server = require('hal.server')

local M = {}

---@param buffer integer
---@param choice hal.Procedure?
local function narrow(buffer, choice)
  local client = server.client(buffer)
  if not (choice and client) then
    return
  end
  -- An empty table would be sent as a list.
  local only = vim.empty_dict()
  local settings = client.settings.hal or {}
  local hints = settings.inlayHints or {}
  for predicate, mode in pairs(hints.onlyMode or {}) do
    only[predicate] = mode
  end
  only[choice.predicate] = choice.mode
  client.settings.hal =
    vim.tbl_extend('force', settings, { inlayHints = vim.tbl_extend('force', hints, { onlyMode = only }) })
  client:notify('workspace/didChangeConfiguration', { settings = client.settings })
end

--- The modes of the last predicate that is declared at or above the row.
---@param all hal.Procedure[]
---@param row integer Counted from 0.
---@return hal.Procedure[]
local function modes_at(all, row)
  local nearest ---@type hal.Procedure?
  for _, procedure in ipairs(all) do
    local line = procedure.range.start.line
    if line <= row and (not nearest or line > nearest.range.start.line) then
      nearest = procedure
    end
  end
  return vim.tbl_filter(function(procedure)
    return nearest ~= nil and procedure.predicate == nearest.predicate
  end, all)
end

---@param buffer integer
---@param modes hal.Procedure[]
local function ask(buffer, modes)
  vim.ui.select(procedures.with_all_modes(modes), {
    prompt = ('Show the hints of %s for:'):format(modes[1].predicate),
    format_item = function(choice)
      local row = choice.range and choice.range.start.line
      return row and vim.api.nvim_buf_get_lines(buffer, row, row + 1, false)[1] or 'all modes'
    end,
  }, function(choice)
    narrow(buffer, choice)
  end)
end

---@param arguments string `name/arity MODE`; or, for the predicate at the cursor, `MODE` or nothing.
function M.command(arguments)
  local buffer, row = vim.api.nvim_get_current_buf(), vim.fn.line('.') - 1
  procedures.list(buffer, function(all)
    local here = modes_at(all, row)
    if arguments:find('/') then
      narrow(buffer, procedures.find(procedures.with_all_modes(all), arguments))
    elseif #here == 0 then
      server.complain('Put the cursor in a predicate, or name one, as in `:HalMode append/3 2`.')
    elseif arguments == '' then
      ask(buffer, here)
    else
      narrow(buffer, procedures.find(procedures.with_all_modes(here), here[1].predicate .. ' ' .. arguments))
    end
  end)
end

return M
