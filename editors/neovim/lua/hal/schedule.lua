-- `:HalSchedule`: a read-only buffer that follows edits.
local procedures = require('hal.procedures')
local server = require('hal.server')

local M = {}

---@class hal.ScheduleView
---@field source integer
---@field procedure? hal.Procedure
---@field round integer Counts requests, so that a late answer is dropped.

--- By the view's buffer. A source has at most one.
---@type table<integer, hal.ScheduleView>
local views = {}

---@param buffer integer
---@param text string
local function write(buffer, text)
  local lines = vim.split(text, '\n', { trimempty = true })
  vim.bo[buffer].modifiable = true
  vim.api.nvim_buf_set_lines(buffer, 0, -1, true, #lines > 0 and lines or { '% No clause could be scheduled.' })
  vim.bo[buffer].modifiable = false
end

---@param buffer integer
local function refresh(buffer)
  local view = views[buffer]
  local round = view.round + 1
  view.round = round
  server.request(view.source, 'hal/schedule', { procedure = view.procedure }, function(failure, result)
    if views[buffer] == view and view.round == round then
      write(buffer, failure and '% ' .. failure or result.text)
    end
  end)
end

--- All of them, since an edit to one module can change the schedules of its importers.
function M.refresh_all()
  for buffer in pairs(views) do
    refresh(buffer)
  end
end

---@param source integer
---@return integer buffer
local function view_of(source)
  for buffer, view in pairs(views) do
    if view.source == source then
      return buffer
    end
  end
  local buffer = vim.api.nvim_create_buf(false, true)
  views[buffer] = { source = source, round = 0 }
  vim.bo[buffer].bufhidden = 'wipe'
  vim.bo[buffer].undolevels = -1
  vim.bo[buffer].modifiable = false
  vim.bo[buffer].filetype = 'halschedule'
  vim.keymap.set('n', 'q', '<Cmd>quit<CR>', { buffer = buffer, nowait = true, desc = 'Close the schedule' })
  vim.api.nvim_create_autocmd('BufUnload', {
    buffer = buffer,
    callback = function()
      views[buffer] = nil
    end,
  })
  return buffer
end

---@param buffer integer
---@param modifiers? vim.api.keyset.parse_cmd.mods
local function open_window(buffer, modifiers)
  modifiers = modifiers or {}
  local source_window = vim.api.nvim_get_current_win()
  vim.cmd.sbuffer({
    buffer,
    mods = {
      vertical = not modifiers.horizontal,
      split = (modifiers.split or '') ~= '' and modifiers.split or 'belowright',
    },
  })
  local window = vim.wo[0][0]
  window.number, window.relativenumber, window.signcolumn, window.spell = false, false, 'no', false
  window.wrap, window.linebreak, window.breakindent, window.breakindentopt = true, true, true, 'shift:4'
  vim.api.nvim_set_current_win(source_window)
end

---@param source integer
---@param procedure? hal.Procedure
---@param modifiers? vim.api.keyset.parse_cmd.mods
function M.show(source, procedure, modifiers)
  local buffer = view_of(source)
  views[buffer].procedure = procedure and { predicate = procedure.predicate, mode = procedure.mode }
  local name = ('hal-schedule://%d/%s'):format(source, vim.fs.basename(vim.api.nvim_buf_get_name(source)))
  vim.api.nvim_buf_set_name(buffer, procedure and ('%s %s'):format(name, procedures.spell(procedure)) or name)
  if vim.fn.bufwinid(buffer) == -1 then
    open_window(buffer, modifiers)
  end
  refresh(buffer)
end

---@param arguments string `name/arity MODE`, or nothing for the whole file.
---@param modifiers vim.api.keyset.parse_cmd.mods
function M.command(arguments, modifiers)
  local current = vim.api.nvim_get_current_buf()
  local source = views[current] and views[current].source or current
  if not server.client(source) then
    server.complain(server.not_attached)
  elseif arguments == '' then
    M.show(source, nil, modifiers)
  else
    procedures.list(source, function(all)
      local procedure = procedures.find(all, arguments)
      if procedure then
        M.show(source, procedure, modifiers)
      end
    end)
  end
end

return M
