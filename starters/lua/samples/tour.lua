#!/usr/bin/env lua
--[==[ A queue of jobs. This comment may hold ]] too. ]==]
local Queue <const> = {}
Queue.__index = Queue

function Queue.new(...)
  return setmetatable({ first = 1, [0] = 0; ... }, Queue)
end

function Queue:pop()
  if #self == 0 then
    return nil
  elseif not self[self.first] then
    error [[the queue
is broken]]
  else
    self.first = self.first + 1
  end
  return (self[self.first - 1])
end

local function drain(queue, visit)
  while true do
    local job = queue:pop()
    if job == nil then break end
    do visit(job .. "!") end;
  end
end

for i = 1, 2 ^ -1, 2 do
  for _, name in ipairs { "a", 'b' } do
    if name == "a" then goto next end
    repeat drain(Queue.new(i), function(job) print(job) end) until true
    ::next::
  end
end
