-- A load for lua5.4: parse lines of readings, and keep the latest 2000 as tables and closures.
local counts, recent = {}, {}
for i = 1, 30000 do
  local line = string.format("sensor-%d;%d;%s", i * 7919 % 500, i * 15, ("x"):rep(i * 13 % 120))
  local name, at, note = line:match("([^;]+);(%d+);(.*)")
  counts[name] = (counts[name] or 0) + 1
  recent[i % 2000 + 1] = { name = name, at = tonumber(at), note = note, show = function() return line end }
end
local names = {}
for name in pairs(counts) do names[#names + 1] = name end
table.sort(names)
print(#table.concat(names, ","), #recent)
