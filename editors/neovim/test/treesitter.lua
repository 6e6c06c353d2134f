-- Building the parser, and the highlights, folds and indents that come with it.
local t = require('harness')

local LAID_OUT = [[
:- typedef shape -> square(int)
                  ; oblong(int, int).

:- class sized(T) where [
    pred size(T, int),
    mode size(in, out) is det
].

% Not a bracket: (
sign(Number, Sign) :-
    Text = "(.",
    ( Number < 0 ->
        Sign = minus,
        report(Text,
               0'()
    ; Number = 0 -> Sign = zero
    ; check(Number),
      Sign = plus
    ).

?- sign(1, Sign),
   Sign = plus.]]

---@param row integer
---@param column integer
---@return string
local function capture_at(row, column)
  vim.treesitter.get_parser():parse()
  local captures = vim.treesitter.get_captures_at_pos(0, row - 1, column - 1)
  return captures[#captures].capture
end

t.run({
  {
    'highlights plainly without a parser',
    function()
      vim.lsp.enable('hal', false)
      vim.cmd.edit('trip.hal')
      t.equal(vim.bo.commentstring, '% %s')
      t.equal(vim.fn.synIDattr(vim.fn.synID(9, 7, 1), 'name'), 'halVariable')
      t.match(t.health(), 'WARNING The tree%-sitter parser is not built.*:HalBuildParser')
    end,
  },
  {
    'says when there is no compiler',
    function()
      local compiler = vim.env.CC
      vim.env.CC = 'no-such-compiler'
      vim.cmd.HalBuildParser()
      vim.env.CC = compiler
      t.expect_notice('No C compiler')
    end,
  },
  {
    'builds the parser and highlights with it',
    function()
      vim.cmd.HalBuildParser()
      t.expect_notice('^Built ')
      t.equal({ capture_at(9, 1), capture_at(9, 7), capture_at(6, 15) }, { 'function', 'variable', 'type.builtin' })
      t.match(t.health(), 'OK The tree%-sitter parser')
      assert(vim.treesitter.query.get('hal', 'indents'))
    end,
  },
  {
    'folds a clause, and starts with folds open',
    function()
      t.eventually(function()
        t.equal({ vim.fn.foldlevel(8), vim.fn.foldlevel(10) }, { 0, 1 })
      end)
      t.equal(vim.fn.foldclosed(10), -1)
      t.type('10Gzc')
      t.equal({ vim.fn.foldclosed(10), vim.fn.foldclosedend(10) }, { 9, 11 })
    end,
  },
  {
    'indents finished text',
    function()
      vim.cmd.edit('finished.hal')
      vim.api.nvim_buf_set_lines(0, 0, -1, true, vim.split(LAID_OUT:gsub('\n +', '\n'), '\n'))
      t.type('gg=G')
      t.equal(t.text(0), LAID_OUT)
    end,
  },
  {
    'indents text as it is typed',
    function()
      vim.cmd.edit('typed.hal')
      vim.opt_local.formatoptions:remove('r')
      t.type('i' .. LAID_OUT:gsub('<', '<lt>'):gsub('\n *', '<CR>') .. '<Esc>')
      t.equal(t.text(0), LAID_OUT)
    end,
  },
  {
    'undoes its settings when the file type changes',
    function()
      vim.bo.filetype = 'text'
      t.equal({ vim.bo.indentexpr, vim.wo.foldmethod, vim.b.ts_highlight }, { '', 'manual' })
    end,
  },
})
