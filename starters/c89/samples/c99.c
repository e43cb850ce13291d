/* Habits from later standards. The grammar has rules for them, and so a message for each. */
int sum(int count)
{
    int total;
    total = 0;
    int step = 2;
    for (int i = 0; i < count; i += step)
        total += i;
    return total;
}
