-- The plugin when its server is not there.
local t = require('harness')

t.run({
  {
    'says how to install a missing server',
    function()
      vim.lsp.config('hal', { cmd = { 'hal-that-is-not-installed', 'lsp' } })
      vim.cmd.edit('trip.hal')
      t.expect_notice('was not found.*cargo install.*vim%.lsp%.config')
      t.match(t.health(), 'ERROR The HAL server .* was not found.*cargo install')
    end,
  },
  {
    'says why its commands cannot run',
    function()
      for _, command in ipairs({ 'HalSchedule', 'HalMode' }) do
        t.notices = {}
        vim.cmd(command)
        t.expect_notice('No HAL server is attached.*:checkhealth hal')
      end
      t.equal(#vim.api.nvim_list_wins(), 1)
    end,
  },
  {
    'has help for each command',
    function()
      local folder = vim.fn.tempname()
      vim.fn.mkdir(folder, 'p')
      assert(vim.uv.fs_copyfile(vim.api.nvim_get_runtime_file('doc/hal.txt', false)[1], folder .. '/hal.txt'))
      vim.cmd.helptags(folder)
      local tags = table.concat(vim.fn.readfile(folder .. '/tags'), '\n')
      for _, command in ipairs(vim.fn.getcompletion('Hal', 'command')) do
        t.match(tags, ':' .. command .. '\t')
      end
    end,
  },
})
