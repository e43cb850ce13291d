def area(width, height)
    return width * height


def main():
    total = max(area(1, 2), 3
    print(total)
    if total > 2:
    print("large")
    for step in range(total):
        print(step)
      total += step
    print(total)
        print("done")
