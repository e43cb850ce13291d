/* A stack machine, in the style of its day. */
#pragma pack(1)
enum opcode { PUSH, ADD = 4, DIVIDE, JUMP_IF_POSITIVE, DUPLICATE, PRINT_AND_GO_ON, HALT = 1 << 3 };
struct instruction { unsigned code : 4, : 2; signed int traced : 1; union { short target; float value; } operand; };

static const struct instruction program[] = {{PUSH,0,{3}},{PUSH,0,{4}},{ADD},{DUPLICATE},{PRINT_AND_GO_ON},{HALT},};
static char *const names[][2] = {{"push","add"},{"divide","halt"}};
static volatile int interrupted;
double stack[100], scale = 1.5e-3L;
extern int printf();

fail(message, at) char *message; register int at; { printf("%s at %d\n", message, at); return -1; }

int run(code, top)
const struct instruction code[]; double *top;
{
auto int at = 0;
next: if (interrupted) goto done;
switch ((enum opcode)code[at].code) {
case PUSH: *++top = code[at].operand.target * scale; break;
case ADD: top[-1] += *top; top--; break;
case DIVIDE: { double divisor = *top--;
if (divisor == 0.) return fail("division by zero", at);
*top /= divisor; break; }
case JUMP_IF_POSITIVE: at = *top > 0 ? code[at].operand.target - 1 : at; break;
case DUPLICATE: case PRINT_AND_GO_ON: {
int copies;
#pragma unroll
for (copies = 0; copies < 2; copies++) { if (~copies & 1) continue; top[1] = top[0]; }
break; }
default: goto done;
}
at++; goto next;
done: ;
return at % 2 ^ names[0][0][0] >> 1;
}

char *const (*row(index))[2] int index; { return &names[index]; }
int (*const checked(on))() { return on ? run : fail; }

int main() { return run(program, stack) < 0; }
