/* One name, read as a type or not by what is declared so far. */
typedef int T; T first;
int typedef Count, (*Measure)(Count);
struct T { T T; T (*method)(T); } typedef Record;
const typedef T Fixed;

void *(*pick(int n, char *const *volatile list))(int T);
int apply(int (*)(T), T [], int *const, void (*[2])(), int (T));

int declaration(void) { T * x; x = &first; return (T)*x + sizeof(T); }

int product(int T, int x) { return (T)*x + sizeof(T); }

T hidden(void)
{
    { int T = sizeof(T); T * first; }
    { T T; T++; }
    { enum { T = sizeof(T), U = T * 2 }; first = T * U; }
    { T * again; again = 0; }
    return 0;
}

T apart(Record record)
{
T:  if (record.T-- > 0) goto T;
    return sizeof(struct T);
}

/* The second list is not the function's own, so the body sees the type. */
void *(*pick(int n, char *const *volatile list))(int T) { T * p = &n; return list && *p ? 0 : 0; }
