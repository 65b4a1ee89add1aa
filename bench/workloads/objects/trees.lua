-- trees.cob in Lua 5.4: millions of short-lived objects beside one long-lived tree.
local Node = {}
Node.__index = Node

function Node.grow(depth)
  local grown = setmetatable({}, Node)
  if depth > 0 then
    grown:attach(Node.grow(depth - 1), Node.grow(depth - 1))
  end
  return grown
end

function Node:attach(left, right)
  self.left, self.right = left, right
end

function Node:countNodes()
  if not self.left then
    return 1
  end
  return self.left:countNodes() + self.right:countNodes() + 1
end

local maxDepth = 18
local longLived = Node.grow(maxDepth)
for depth = 4, maxDepth, 4 do
  local total = 0
  for _ = 1, 1 << (maxDepth - depth + 4) do
    total = total + Node.grow(depth):countNodes()
  end
  print(string.format("%012d", total))
end
print(string.format("%012d", longLived:countNodes()))
