-- leases.cob in Lua 5.4: five million short-lived objects, each of whose finalizers reports back once.
local Lease = { released = 0, serialSum = 0 }
Lease.__index = Lease

function Lease.noteRelease(serial)
  Lease.released = Lease.released + 1
  Lease.serialSum = Lease.serialSum + serial
end

function Lease:setSerial(serial)
  self.serial = serial
end

function Lease:__gc()
  Lease.noteRelease(self.serial)
end

local held
for serial = 1, 5000000 do
  held = setmetatable({}, Lease)
  held:setSerial(serial)
end
held = nil
collectgarbage()
print(string.format("%015d\n%015d", Lease.released, Lease.serialSum))
