/* The actions that build a tree in one arena. Without TREE they are empty. */
#ifdef TREE
Node *arena;
uint32_t node_count;

/* Joins two lists of siblings; either may be empty. */
static inline Value join(Value a, Value b) {
    if (!a.node) return b;
    if (!b.node) return a;
    arena[a.last].next = b.node;
    return (Value){ a.start, b.end, a.node, b.last };
}

static inline Value node(int kind, uint32_t start, uint32_t end, Value children) {
    uint32_t n = ++node_count;
    arena[n] = (Node){ kind, start, end, children.node, 0 };
    return (Value){ start, end, n, n };
}

#define NONE ((Value){ 0, 0, 0, 0 })
#define SET(out, value) out = value
#else
#define SET(out, value)
#endif

/* NODE(result, kind, first symbol, last symbol, children) */
#define NODE(out, kind, a, z, children) SET(out, node(kind, (a).start, (z).end, children))
#define LEAF(out, kind, a) NODE(out, kind, a, a, NONE)
#define PAIR(out, kind, a, z) NODE(out, kind, a, z, join(a, z))
#define JOIN3(a, b, c) join(join(a, b), c)
