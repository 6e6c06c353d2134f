-- The plugin with the real server, which is on PATH.
local t = require('harness')

local source ---@type integer

--- The source, with its inlay hints in ‹›.
---@return string
local function hinted()
  local lines = vim.api.nvim_buf_get_lines(source, 0, -1, true)
  for found in vim.iter(vim.lsp.inlay_hint.get({ bufnr = source })):rev() do
    local hint = found.inlay_hint
    local label = type(hint.label) == 'string' and hint.label
      or vim.iter(hint.label):fold('', function(text, part)
        return text .. part.value
      end)
    local row, column = hint.position.line + 1, hint.position.character
    lines[row] = ('%s‹%s›%s'):format(lines[row]:sub(1, column), label, lines[row]:sub(column + 1))
  end
  return table.concat(lines, '\n')
end

---@return integer?
local function view()
  return vim.iter(vim.api.nvim_list_bufs()):find(function(buffer)
    return vim.bo[buffer].filetype == 'halschedule'
  end)
end

---@return string
local function schedule()
  return t.text(assert(view(), 'no schedule is open'))
end

---@param expected string[] Each as `LINE CODE`.
local function expect_diagnostics(expected)
  t.eventually(function()
    local found = vim.tbl_map(function(diagnostic)
      return ('%d %s'):format(diagnostic.lnum + 1, diagnostic.code)
    end, vim.diagnostic.get(source))
    t.equal(found, expected)
  end)
end

---@param number integer
---@param text string
local function retype(number, text)
  t.type(('%dG^C%s<Esc>'):format(number, text))
end

---@param number integer
---@param pattern string
local function expect_lens(number, pattern)
  t.expect(function()
    return vim.iter(vim.lsp.codelens.get(source)):find(function(lens)
      return lens.range.start.line == number - 1
    end).command.title
  end, pattern)
end

t.run({
  {
    'shows an inserted init and an implied mode',
    function()
      vim.cmd.edit('trip.hal')
      source = vim.api.nvim_get_current_buf()
      t.expect(hinted, '‹init%(Yours%)›together%(Mine, Yours%)')
      t.expect(hinted, 'price%(Fare, Paid%)[^\n]*‹implied: Paid›')
      expect_diagnostics({})
      t.equal(t.notices, {})
    end,
  },
  {
    'shows instantiations on hover',
    function()
      t.type('18G^')
      vim.cmd.normal('K')
      t.expect(function()
        return (t.text(vim.api.nvim_win_get_buf(vim.b[source].lsp_floating_preview)):gsub('[`| ]+', ' '))
      end, 'Mine seat old old%s+Yours seat new old')
      vim.api.nvim_win_close(vim.b[source].lsp_floating_preview, true)
    end,
  },
  {
    'shows the schedule, which is read-only',
    function()
      vim.cmd.HalSchedule()
      t.expect(schedule, 'init%(Yours%),%s+together_mode1%(Mine, Yours%).*settled_mode1')
      t.equal(vim.api.nvim_get_current_buf(), source)
      t.equal(vim.bo[view()].modifiable, false)
    end,
  },
  {
    'follows an edit in the hints and the schedule',
    function()
      retype(18, 'together(Yours, Mine),')
      t.expect(hinted, '‹init%(Yours%)›together%(Yours, Mine%)')
      t.expect(schedule, 'init%(Yours%),%s+together_mode1%(Yours, Mine%)')
    end,
  },
  {
    'reports a mode error, until it is repaired',
    function()
      retype(23, 'price(_Gross, _Net), Fare <lt> Paid.')
      expect_diagnostics({ '23 unschedulable' })
      retype(23, 'price(Paid, Fare).')
      expect_diagnostics({})
      t.expect(hinted, 'price%(Paid, Fare%)[^\n]*‹implied: Fare›')
    end,
  },
  {
    'keeps code lenses current',
    function()
      expect_lens(21, 'semidet')
      retype(23, 'Fare = Paid, fail.')
      expect_lens(21, 'failure')
      retype(23, 'price(Paid, Fare).')
      expect_lens(21, 'semidet')
    end,
  },
  {
    'opens one procedure from its code lens, or by name',
    function()
      t.type('8G')
      vim.lsp.codelens.run()
      t.expect(schedule, '^[^.]*price_mode2%([^.]*%.$')
      vim.cmd('HalSchedule reserve/1 1')
      t.expect(schedule, '^[^.]*reserve_mode1%([^.]*%.$')
      vim.cmd('HalSchedule price/2 3')
      t.expect_notice('Write `price/2 1` or `price/2 2`')
      t.equal(#vim.api.nvim_list_wins(), 2)
    end,
  },
  {
    'completes procedures',
    function()
      t.eventually(function()
        t.equal(vim.fn.getcompletion('HalSchedule p', 'cmdline'), { 'price/2' })
        t.equal(vim.fn.getcompletion('HalSchedule price/2 ', 'cmdline'), { '1', '2' })
        t.equal(vim.fn.getcompletion('HalMode price/2 ', 'cmdline'), { '1', '2', 'all' })
      end)
    end,
  },
  {
    'narrows the hints to a mode, and widens them again',
    function()
      vim.cmd('HalMode price/2 2')
      t.expect(hinted, '\n +‹2›taxed%(Fare, Taxed%)‹mode 2›,\n')
      t.type('10G')
      vim.ui.select = function(choices, how, on_choice) ---@diagnostic disable-line: duplicate-set-field
        t.equal(how.format_item(choices[1]), ':- mode price(in, out) is det.')
        on_choice(choices[1])
      end
      vim.cmd.HalMode()
      t.expect(hinted, '\n +taxed%(Fare, Taxed%)‹mode 1›,\n')
      local notices = #t.notices
      vim.cmd('HalMode all')
      t.expect(hinted, '\n +‹1|2›taxed%(Fare, Taxed%)')
      t.equal(#t.notices, notices)
    end,
  },
  {
    'follows an edit to an imported module',
    function()
      vim.cmd('HalSchedule price/2 2')
      t.expect(schedule, 'taxed_mode2')
      vim.cmd.split('fees.hal')
      t.type('4Gddp')
      t.expect(schedule, 'taxed_mode1')
      t.type('4Gdd')
      expect_diagnostics({ '10 unschedulable' })
      vim.cmd('bdelete!')
      expect_diagnostics({})
      t.expect(schedule, 'taxed_mode2')
    end,
  },
  {
    'opens the schedule again after it is closed',
    function()
      vim.api.nvim_set_current_win(vim.fn.bufwinid(view()))
      vim.cmd.normal('q')
      t.equal(view(), nil)
      retype(11, '+(Taxed, 45, Total).')
      vim.cmd('horizontal HalSchedule')
      t.expect(schedule, '45')
      t.equal(vim.fn.winlayout()[1], 'col')
    end,
  },
  {
    'checks a new buffer once it is written',
    function()
      vim.cmd.new()
      source = vim.api.nvim_get_current_buf()
      vim.api.nvim_buf_set_lines(source, 0, -1, true, { '?- _Unknown > 1.' })
      vim.cmd('silent write new.hal')
      expect_diagnostics({ '1 unschedulable' })
    end,
  },
  {
    'finds the server healthy',
    function()
      t.match(t.health(), 'OK hal %d')
    end,
  },
})
