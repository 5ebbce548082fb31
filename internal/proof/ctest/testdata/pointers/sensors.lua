-- A load for lua5.4 that fits a microcontroller: parse readings, and keep the latest 40 as tables and closures.
local counts, recent = {}, {}
for i = 1, 3000 do
  local line = string.format("sensor-%d;%d;%s", i * 7919 % 50, i * 15, ("x"):rep(i * 13 % 120))
  local name, at, note = line:match("([^;]+);(%d+);(.*)")
  counts[name] = (counts[name] or 0) + 1
  recent[i % 40 + 1] = { name = name, at = tonumber(at), note = note, show = function() return line end }
end
local names = {}
for name in pairs(counts) do names[#names + 1] = name end
table.sort(names)
print(#table.concat(names, ","), #recent)
