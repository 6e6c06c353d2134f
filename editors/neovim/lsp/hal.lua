---@type vim.lsp.Config
return {
  cmd = { 'hal', 'lsp' },
  filetypes = { 'hal' },
  root_markers = { '.git' },
  settings = { hal = vim.empty_dict() },
  capabilities = { workspace = { codeLens = { refreshSupport = true } } },
  handlers = {
    ['workspace/codeLens/refresh'] = function(_, _, context)
      require('hal.views').refresh_all(context.client_id)
      return vim.NIL
    end,
  },
  commands = {
    ['hal.showSchedule'] = function(command, context)
      require('hal.schedule').show(context.bufnr, command.arguments[1].procedure)
    end,
  },
}
