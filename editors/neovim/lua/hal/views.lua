-- Keeps hints, code lenses and schedules current.
local options = require('hal.options')
local schedule = require('hal.schedule')

local M = {}

--- Not `vim.lsp.codelens.refresh`, which drops a refresh while another is under way.
---@param client vim.lsp.Client
---@param buffer integer
local function refresh_lenses(client, buffer)
  if options.is_on('code_lenses') and vim.api.nvim_buf_is_loaded(buffer) then
    local params = { textDocument = vim.lsp.util.make_text_document_params(buffer) }
    client:request('textDocument/codeLens', params, vim.lsp.codelens.on_codelens, buffer)
  end
end

--- For when the server says that something outside the buffers has changed.
---@param client_id integer
function M.refresh_all(client_id)
  local client = vim.lsp.get_client_by_id(client_id)
  if client then
    for buffer in pairs(client.attached_buffers) do
      refresh_lenses(client, buffer)
    end
    schedule.refresh_all()
  end
end

---@param client vim.lsp.Client
---@param buffer integer
function M.attach(client, buffer)
  if options.is_on('inlay_hints') then
    vim.lsp.inlay_hint.enable(true, { bufnr = buffer })
  end
  refresh_lenses(client, buffer)
  schedule.refresh_all()
end

vim.api.nvim_create_autocmd('LspNotify', {
  group = vim.api.nvim_create_augroup('hal.views', {}),
  callback = function(event)
    local client = vim.lsp.get_client_by_id(event.data.client_id)
    if client and client.name == 'hal' and event.data.method == 'textDocument/didChange' then
      for buffer in pairs(client.attached_buffers) do
        if vim.uri_from_bufnr(buffer) == event.data.params.textDocument.uri then
          refresh_lenses(client, buffer)
        end
      end
      schedule.refresh_all()
    end
  end,
})

return M
