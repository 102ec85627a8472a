-- A queue with priorities.
local Queue = {}
Queue.__index = Queue

local defaults = {
  limit = 100,
  names = { "low", "normal", "high" },
  weights = { [1] = 0.5, [2] = 1, [3] = 4 },
}

function Queue.new(options)
  local self = setmetatable({ items = {} }, Queue)
  for key, value in pairs(defaults) do
    self[key] = options[key] or value
  end
  return self
end

function Queue:push(item, rank)
  if #self.items >= self.limit then
    return nil, "full"
  elseif type(rank) ~= "number" then
    rank = 2
  else
    rank = math.max(1, math.min(rank, #self.names))
  end
  local at = #self.items + 1
  while at > 1 and self.items[at - 1].rank < rank do
    at = at - 1
  end
  table.insert(self.items, at, { value = item, rank = rank })
  return at
end

function Queue:drain(visit)
  repeat
    local item = table.remove(self.items, 1)
    if item then visit(item.value, self.names[item.rank]) end
  until not item
  table.sort(self.names, function(a, b)
    return (a .. "!") < b --[[ by name ]]
  end)
end
