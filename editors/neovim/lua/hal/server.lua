-- Finding the server, and asking it things.
local M = {}

M.how_to_install = {
  'Install it with `cargo install --locked --path crates/hal` in a checkout of hal, or unpack a release archive.',
  "Then put it on PATH, or name it: vim.lsp.config('hal', { cmd = { '/path/to/hal', 'lsp' } })",
}

--- The program that the configuration names, unless it starts the server with a function.
---@return string?
function M.program()
  local cmd = vim.lsp.config.hal.cmd
  return type(cmd) == 'table' and cmd[1] or nil
end

--- Neovim itself only logs a server that it cannot find.
function M.warn_if_missing()
  local program = require('hal.options').is_on('server') and M.program()
  if program and vim.fn.executable(program) == 0 then
    local message = ('The HAL server `%s` was not found.\n%s'):format(program, table.concat(M.how_to_install, '\n'))
    vim.schedule(function()
      vim.notify_once(message, vim.log.levels.WARN)
    end)
  end
end

---@param buffer integer
---@return vim.lsp.Client?
function M.client(buffer)
  return vim.lsp.get_clients({ name = 'hal', bufnr = buffer })[1]
end

---@param message string
function M.complain(message)
  vim.notify(message, vim.log.levels.ERROR)
end

M.not_attached = 'No HAL server is attached to this buffer. See :checkhealth hal.'

--- Sends a request about a buffer, and again if an edit overtakes it.
---@param buffer integer
---@param method string
---@param params table Sent together with the buffer's `textDocument`.
---@param on_answer fun(failure: string?, result: any)
function M.request(buffer, method, params, on_answer)
  local client = vim.api.nvim_buf_is_loaded(buffer) and M.client(buffer)
  if not client then
    return on_answer(M.not_attached)
  end
  local codes = vim.lsp.protocol.ErrorCodes
  params.textDocument = vim.lsp.util.make_text_document_params(buffer)
  local sent = client:request(method, params, function(failure, result)
    if failure and (failure.code == codes.ContentModified or failure.code == codes.ServerCancelled) then
      M.request(buffer, method, params, on_answer)
    else
      on_answer(failure and failure.message, result)
    end
  end, buffer)
  if not sent then
    on_answer(M.not_attached)
  end
end

return M
