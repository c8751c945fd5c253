"""A loop on small integers: the sum of the digits of every number below 300,000."""

total = 0
for number in range(300000):
    while number:
        total += number % 10
        number //= 10
print(total)
