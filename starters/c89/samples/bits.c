/* Every way to assign. */
unsigned long (mix)(unsigned long seed)
{
    static calls;
    seed ^= seed << 13; seed *= 31; seed -= ++calls;
    seed <<= 2; seed >>= 1; seed |= 1; seed &= 0xFFFFFFFFUL;
    return seed %= 1000003;
}
