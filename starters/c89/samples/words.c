# 1 "words.c"
# 1 "library.h" 1
typedef unsigned long size_t;
extern int getchar(void), printf(const char *, ...);
extern int strcmp(const char *, const char *);
extern char *strcpy(char *, const char *);
extern void *malloc(size_t), free(void *);
extern size_t strlen(const char *);
# 2 "words.c" 2

/* Counts the words of its input, in a binary tree. */
enum { LONGEST = 64 };
typedef struct node Node;
struct node { char *word; long count; Node *left, *right; };
typedef void (*Visitor)(const Node *);

static Node *insert(Node *tree, const char *word) {
int order;
if(!tree){
tree=(Node*)malloc(sizeof(Node));
tree->word=strcpy((char*)malloc(strlen(word)+sizeof *word),word);
tree->count=1; tree->left=tree->right=0;
}else if((order=strcmp(word,tree->word))<0) tree->left=insert(tree->left,word);
else if(order>0) tree->right=insert(tree->right,word);
else tree->count++; /* seen before */
return tree;
}
static void walk(Node *tree, Visitor visit) {
while(tree){walk(tree->left,visit);(*visit)(tree);tree=tree->right;}
}
static void show(const Node *node) { printf("%6ld " "%s\n",node->count,node->word); }
int main(void) {
char word[LONGEST]; Node *tree=0; int c, length;

for(;;){
do c=getchar(); while(c!=-1&&!((c>='a'&&c<='z')||(c>='A'&&c<='Z')||c=='\''||c=='-'));
if(c==-1)break;
for(length=0;length<LONGEST-1&&c>' '&&c!=','&&c!='.'&&c!=';';++length,c=getchar())word[length]=(char)(c|0x20);
word[length]='\0';
tree=insert(tree,word);
}
walk(tree,show);
return 0;
}
