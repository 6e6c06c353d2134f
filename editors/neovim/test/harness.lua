-- Runs a test file's steps in order, and the means to wait on and look at the editor.
local M = {}

local TIMEOUT_MS = 1000 * tonumber(vim.env.HAL_TEST_TIMEOUT or 180)

--- What the plugin has told the user.
---@type string[]
M.notices = {}

---@param actual any
---@param expected any
function M.equal(actual, expected)
  assert(vim.deep_equal(actual, expected), ('expected %s\nfound %s'):format(vim.inspect(expected), vim.inspect(actual)))
end

---@param text string
---@param pattern string
function M.match(text, pattern)
  assert(text:match(pattern), ('expected %q in:\n%s'):format(pattern, text))
end

--- Tries `check` until it stops raising errors.
---@param check fun()
function M.eventually(check)
  local failure
  local passed = vim.wait(TIMEOUT_MS, function()
    local ok
    ok, failure = pcall(check)
    return ok
  end, 20)
  assert(passed, failure)
end

--- Waits until what `read` gives has the pattern.
---@param read fun(): string
---@param pattern string
function M.expect(read, pattern)
  M.eventually(function()
    M.match(read(), pattern)
  end)
end

---@param pattern string
function M.expect_notice(pattern)
  M.expect(function()
    return M.notices[#M.notices] or ''
  end, pattern)
end

---@param buffer integer
---@return string
function M.text(buffer)
  return table.concat(vim.api.nvim_buf_get_lines(buffer, 0, -1, true), '\n')
end

---@param keys string
function M.type(keys)
  vim.api.nvim_feedkeys(vim.keycode(keys), 'ntx', false)
end

---@return string
function M.health()
  vim.cmd('silent checkhealth hal')
  local report = M.text(0)
  vim.cmd.bwipeout()
  return report
end

--- Each step builds on the last, so the first failure ends the run.
---@param steps [string, fun()][]
function M.run(steps)
  vim.o.report, vim.o.showmode = 9999, false
  vim.notify = function(message) ---@diagnostic disable-line: duplicate-set-field
    table.insert(M.notices, message)
  end
  for index, step in ipairs(steps) do
    local ok, failure = xpcall(function()
      step[2]()
      -- An error in a callback or an autocommand is only printed.
      M.equal(vim.v.errmsg, '')
    end, debug.traceback)
    io.stdout:write(('%s - %s\n'):format(ok and 'ok' or 'FAILED', step[1]))
    if not ok then
      io.stdout:write(('%s\n%d passed, 1 failed, %d skipped\n'):format(failure, index - 1, #steps - index))
      vim.cmd.cquit()
    end
  end
  io.stdout:write(('%d passed, 0 failed\n'):format(#steps))
end

return M
