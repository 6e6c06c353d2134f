-- Naming a procedure on the command line.
local server = require('hal.server')

local M = {}

---@class hal.Procedure
---@field predicate string As `name/arity`.
---@field mode? integer Counted from 1. Absent, it means all modes.
---@field range? lsp.Range The mode's declaration.

local COMPLETION_TIMEOUT_MS = 2000

---@param procedure hal.Procedure
---@return string
function M.spell(procedure)
  return ('%s %s'):format(procedure.predicate, procedure.mode or 'all')
end

---@param buffer integer
---@param on_list fun(procedures: hal.Procedure[])
function M.list(buffer, on_list)
  server.request(buffer, 'hal/procedures', {}, function(failure, procedures)
    if failure then
      server.complain(failure)
    else
      on_list(procedures)
    end
  end)
end

--- Finds the one that `arguments` spells, or says which there are.
---@param choices hal.Procedure[]
---@param arguments string
---@return hal.Procedure?
function M.find(choices, arguments)
  local wanted = vim.trim(arguments):gsub('%s+(%w+)$', ' %1')
  local predicate = wanted:match('^.*/%d+')
  local near = {} ---@type string[]
  for _, choice in ipairs(choices) do
    if M.spell(choice) == wanted then
      return choice
    elseif choice.predicate == predicate then
      table.insert(near, ('`%s`'):format(M.spell(choice)))
    end
  end
  local advice = #near > 0 and ('Write %s.'):format(table.concat(near, ' or '))
    or 'Write name/arity and a mode number, as in `append/3 2`; <Tab> lists them.'
  server.complain(('`%s` is not a procedure of this file. %s'):format(wanted, advice))
end

--- The procedures, with "all modes" after each predicate's.
---@param procedures hal.Procedure[]
---@return hal.Procedure[]
function M.with_all_modes(procedures)
  local choices = {} ---@type hal.Procedure[]
  for index, procedure in ipairs(procedures) do
    table.insert(choices, procedure)
    if (procedures[index + 1] or {}).predicate ~= procedure.predicate then
      table.insert(choices, { predicate = procedure.predicate })
    end
  end
  return choices
end

--- Completes the last word of a `:HalSchedule` or `:HalMode` line.
---@param line string
---@return string[]
function M.complete(line)
  local client = server.client(0)
  local params = { textDocument = vim.lsp.util.make_text_document_params(0) }
  local answer = client and client:request_sync('hal/procedures', params, COMPLETION_TIMEOUT_MS, 0)
  local choices = answer and answer.result or {}
  local command, typed = line:match('(Hal%a+)%s+(.*)$')
  local word_start = #typed - #typed:match('%S*$') + 1
  local words = {} ---@type string[]
  for _, choice in ipairs(vim.startswith('HalMode', command) and M.with_all_modes(choices) or choices) do
    local spelling = M.spell(choice)
    local word = spelling:match('%S+', word_start)
    if vim.startswith(spelling, typed) and word ~= words[#words] then
      table.insert(words, word)
    end
  end
  return words
end

return M
