local sizes = { 1, 2 3 }

if #sizes > 2
  print("long")
end
