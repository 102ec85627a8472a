-- Edits a buffer and uses each feature. Neovim converts all positions, so it is the judge of UTF-16.
-- Only reaching the last line ends it with success.

local function check(found, expected)
  assert(vim.deep_equal(found, expected), vim.inspect(found) .. ' is not ' .. vim.inspect(expected))
end

local function await(what, condition)
  assert(vim.wait(20000, condition, 10), 'timed out: ' .. what)
end

local function line(number)
  return vim.api.nvim_buf_get_lines(0, number, number + 1, true)[1]
end

local function byte(number, units)
  return vim.str_byteindex(line(number), units, true)
end

local function text(range)
  local from, to = range.start, range['end']
  local lines = vim.api.nvim_buf_get_text(0, from.line, byte(from.line, from.character), to.line, byte(to.line, to.character), {})
  return table.concat(lines, '\n')
end

vim.cmd('edit test.lua')
vim.api.nvim_buf_set_lines(0, 0, -1, true, {
  '--[[ é',
  '😀 ]] local function greet(name)',
  '  local word = "😀é" .. name',
  '  print("😀", word)',
  'end',
})
local exit_code
local id = vim.lsp.start_client({ cmd = { vim.env.SERVER }, on_exit = function(code) exit_code = code end })
local client = vim.lsp.get_client_by_id(id)
vim.lsp.buf_attach_client(0, id)
await('the start', function() return client.initialized end)

local function ask(feature, params)
  params.textDocument = vim.lsp.util.make_text_document_params()
  local response = assert(client.request_sync('textDocument/' .. feature, params, 20000, 0))
  return assert(response.result, vim.inspect(response))
end

-- Puts the cursor on the first match in a line.
local function position(number, pattern)
  vim.api.nvim_win_set_cursor(0, { number + 1, line(number):find(pattern) - 1 })
  return vim.lsp.util.make_position_params().position
end

-- An error, typed after an astral character.
local column = line(2):find('%.%.') - 1
vim.api.nvim_buf_set_text(0, 2, column, 2, column, { '§ ' })
await('an error', function() return #vim.diagnostic.get(0) == 1 end)
local diagnostic = vim.diagnostic.get(0)[1]
check({ diagnostic.lnum, diagnostic.col, diagnostic.end_col }, { 2, column, column + #'§' })

-- Completion, after that error.
column = line(3):find('rd%)') - 1
vim.api.nvim_buf_set_text(0, 3, column, 3, column + 2, { '' })
local items = ask('completion', { position = position(3, '%)') })
check(vim.tbl_map(function(item) return item.label end, items), { 'word' })
vim.lsp.util.apply_text_edits({ items[1].textEdit }, vim.api.nvim_get_current_buf(), 'utf-16')
check(line(3), '  print("😀", word)')

-- Its quick fix.
local cursor = position(2, 'local')
local fixes = ask('codeAction', { range = { start = cursor, ['end'] = cursor }, context = { diagnostics = {} } })
check(fixes[1].title, 'delete `§` here')
vim.lsp.util.apply_workspace_edit(fixes[1].edit, 'utf-16')
check((line(2):gsub(' +', ' ')), ' local word = "😀é" .. name')
await('no error', function() return #vim.diagnostic.get(0) == 0 end)

check(ask('foldingRange', {}), { { startLine = 0, endLine = 1, kind = 'comment' }, { startLine = 1, endLine = 3 } })

local selection = ask('selectionRange', { positions = { position(3, 'word') } })[1]
check({ text(selection.range), text(selection.parent.range) }, { 'word', '("😀", word)' })

local greet = ask('documentSymbol', {})[1]
check({ greet.name, text(greet.selectionRange), text(greet.children[1].selectionRange) }, { 'greet', 'greet', 'word' })

local data = ask('semanticTokens/full', {}).data
local legend = client.server_capabilities.semanticTokensProvider.legend.tokenTypes
local tokens, row, units = {}, 0, 0
for i = 1, #data, 5 do
  row, units = row + data[i], data[i + 1] + (data[i] == 0 and units or 0)
  table.insert(tokens, legend[data[i + 3] + 1] .. ' ' .. line(row):sub(byte(row, units) + 1, byte(row, units + data[i + 2])))
end
check(tokens, {
  'comment --[[ é',
  'comment 😀 ]]', 'keyword local', 'keyword function', 'function greet', 'parameter name',
  'keyword local', 'variable word', 'string "😀é"', 'operator ..', 'variable name',
  'function print', 'string "😀"', 'variable word',
  'keyword end',
})

client.stop()
await('the exit', function() return exit_code end)
check(exit_code, 0)
vim.cmd('qall!')
