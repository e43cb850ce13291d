typedef struct { int x, y; } Point
typedef Point Segment[2];

int length(Segment segment)
{
    Point * from = &segment[0], * to = &segment[1];
    return (to->x - from->x + (to->y - from->y);
}

void shift(Point *point, int Segment)
{
    whille (Segment > 0) {
        point->x += Segment--
        point->y = point->z;
    }
}

Vector normal(Segment segment);

int main(void)
{
    Segment side;
    side[0].x = 0;
    Point * corner = side;  // too late
    for (int i = 0; i < 2; i++)
        shift(corner, i);
    goto end;
    return length(sides);
}
