-- Copy this file into the `plugin` folder of your Neovim configuration.
vim.api.nvim_create_autocmd({ "BufRead", "BufNewFile" }, {
  pattern = "*.fcp",
  callback = function(event)
    vim.bo.filetype, vim.bo.commentstring, vim.bo.omnifunc = "fcp", "# %s", "v:lua.vim.lsp.omnifunc"
    local config = { name = "policylint", cmd = { "policylint", "server" }, root_dir = vim.fn.getcwd() }
    if vim.lsp.start then
      vim.lsp.start(config)
    else -- Neovim 0.7
      vim.lsp.buf_attach_client(event.buf, vim.lsp.start_client(config))
    end
  end,
})
