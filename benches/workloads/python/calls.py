"""Recursion: the number of ways to climb 24 stairs in steps of one, two or three."""


def ways(stairs: int) -> int:
    if stairs < 3:
        return max(stairs, 1)
    return ways(stairs - 1) + ways(stairs - 2) + ways(stairs - 3)


print(ways(24))
