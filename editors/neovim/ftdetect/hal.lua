vim.filetype.add({ extension = { hal = 'hal' } })
