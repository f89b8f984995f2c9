-- Reads the verdict and a hover in the open door.tlsf, reveals the lock, and prints what it saw as JSON.

local patience = tonumber(vim.env.PATIENCE_MS)

local function await(what, look)
  local found
  vim.wait(patience, function()
    found = look()
    return found ~= nil
  end, 50)
  return assert(found, "never saw " .. what)
end

local function matching(text, pattern)
  return text:find(pattern) and text or nil
end

local function status_line(pattern)
  return await(pattern, function()
    return matching(vim.api.nvim_eval_statusline(vim.o.statusline, { maxwidth = 200 }).str, pattern)
  end)
end

local function floating_text()
  local window = vim.b.lsp_floating_preview
  if not (window and vim.api.nvim_win_is_valid(window)) then
    return nil
  end
  local text = table.concat(vim.api.nvim_buf_get_lines(vim.api.nvim_win_get_buf(window), 0, -1, false), "\n")
  vim.api.nvim_win_close(window, true)
  return text
end

local seen = { before = status_line(" unrealizable") }

seen.lens = await("the lens", function()
  local lenses = vim.lsp.codelens.enable and vim.lsp.codelens.get({ bufnr = 0 }) or vim.lsp.codelens.get(0)
  local lens = lenses[1] and (lenses[1].lens or lenses[1])
  return lens and matching(lens.command.title, "^unrealizable")
end)

seen.diagnostic = await("the diagnostic", function()
  return vim.iter(vim.diagnostic.get(0)):find(function(diagnostic)
    return diagnostic.code == "unrealizable"
  end)
end).message

-- The table of beliefs follows the verdict, so the first hovers may come without it.
vim.fn.search([[^\s*\zslocked;]])
seen.hover = await("a belief hover", function()
  vim.cmd.normal("K")
  return matching(await("a hover", floating_text), "| step")
end)

vim.cmd("global/@unobservable/delete")
seen.after = status_line(" realizable")

io.stdout:write(vim.json.encode(seen))
