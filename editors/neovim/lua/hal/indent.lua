-- 'indentexpr'. It reads the syntax tree's tokens and not its shape, since the clause that is being typed
-- has no full stop yet and so no shape.
local M = {}

---@class hal.Token
---@field text string
---@field row integer
---@field column integer

---@class hal.Bracket: hal.Token
---@field inside hal.Token[] The tokens after it so far, without those of inner brackets.

local OPENERS = { ['('] = true, ['['] = true }
local CLOSERS = { [')'] = true, [']'] = true }
--- These start a branch, and line up under the bracket that opens the goal.
local BRANCHES = { [';'] = true, ['|'] = true, ['||'] = true, ['->'] = true }
local ARROWS = { ['->'] = true, ['==>'] = true }

---@param root TSNode
---@param first_row integer
---@param end_row integer
---@return hal.Token[]
local function tokens_in(root, first_row, end_row)
  local tokens = {}
  for _, node in vim.treesitter.query.parse('hal', '_ @node'):iter_captures(root, 0, first_row, end_row) do
    local row, column = node:start()
    if row < end_row and node:child_count() == 0 and not node:missing() and node:type() ~= 'comment' then
      table.insert(tokens, { text = vim.treesitter.get_node_text(node, 0), row = row, column = column })
    end
  end
  return tokens
end

--- The innermost bracket that is open after the tokens. The item itself counts as one, with no text.
---@param tokens hal.Token[]
---@return hal.Bracket
local function open_bracket(tokens)
  local stack = { { text = '', inside = {} } }
  for _, token in ipairs(tokens) do
    if token.text == '.' then
      stack = { { text = '', inside = {} } }
    elseif CLOSERS[token.text] then
      stack[math.max(#stack, 2)] = nil
    else
      table.insert(stack[#stack].inside, token)
      if OPENERS[token.text] then
        table.insert(stack, vim.tbl_extend('error', token, { inside = {} }))
      end
    end
  end
  return stack[#stack]
end

---@param item hal.Bracket
---@param first string The first token of the line.
---@return integer
local function in_item(item, first)
  if #item.inside == 0 then
    return 0
  elseif item.inside[1].text == '?-' and item.inside[2] and item.inside[2].row == item.inside[1].row then
    return item.inside[2].column
  end
  for _, token in ipairs(item.inside) do
    if first == ';' and token.text == '->' and item.inside[1].text == ':-' then
      return token.column + 1
    end
  end
  return vim.fn.shiftwidth()
end

---@param bracket hal.Bracket
---@param first string The first token of the line.
---@return integer
local function in_bracket(bracket, first)
  local line = vim.fn.getline(bracket.row + 1)
  local column = vim.fn.strdisplaywidth(line:sub(1, bracket.column))
  local inside = bracket.inside
  if not inside[1] or inside[1].row > bracket.row then
    return vim.fn.indent(bracket.row + 1) + ((CLOSERS[first] or BRANCHES[first]) and 0 or vim.fn.shiftwidth())
  elseif CLOSERS[first] or BRANCHES[first] then
    return column
  end
  for index = #inside, 1, -1 do
    local token = inside[index]
    local ends_line = not inside[index + 1] or inside[index + 1].row > token.row
    if ends_line and (ARROWS[token.text] or BRANCHES[token.text]) then
      return column + vim.fn.shiftwidth()
    elseif BRANCHES[token.text] and not ARROWS[token.text] then
      break
    end
  end
  return column + inside[1].column - bracket.column
end

---@param number integer The line, counted from 1.
---@return integer
function M.of_line(number)
  if number == 1 then
    return 0
  end
  local root = vim.treesitter.get_parser(0, 'hal'):parse()[1]:root()
  local node = root:descendant_for_range(number - 1, 0, number - 1, 0)
  if node and node:type() == 'comment' and node:start() < number - 1 then
    return -1
  end
  -- Nothing before the last line that starts an item matters.
  local start = number - 1
  while start > 1 and not vim.fn.getline(start):match('^[%l:?]') do
    start = start - 1
  end
  local bracket = open_bracket(tokens_in(root, start - 1, number - 1))
  local line = vim.fn.getline(number)
  local first = line:match('^%s*(%->)') or line:match('^%s*(.?)')
  return bracket.text == '' and in_item(bracket, first) or in_bracket(bracket, first)
end

return M
