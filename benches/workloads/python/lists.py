"""Lists: map, filter and sum over a range, 40 times."""

total = 0
for _ in range(40):
    cubes = [number * number * number % 9973 for number in range(20000)]
    total += sum([cube for cube in cubes if cube % 2])
print(total)
