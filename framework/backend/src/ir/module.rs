use rustc_hash::FxHashMap;
use typed_index_collections::TiVec;

use super::{
    Builder, Callee, Function, FunctionId, FunctionRef, Instruction, Operand, Signature, Type,
};

/// A whole program: its static data, its functions and the libraries that it links.
#[derive(Clone, Debug)]
pub struct Module {
    pub(crate) functions: TiVec<FunctionId, Function>,
    pub(crate) symbols: FxHashMap<String, Symbol>,
    pub(crate) statics: Vec<Static>,
    texts: FxHashMap<Vec<u8>, i64>,
    static_end: i64,
}

/// Memory that lasts as long as the program.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Static {
    /// Its name in the text form.
    pub name: String,
    /// Where it starts.
    pub address: i64,
    /// How many bytes it has.
    pub size: i64,
    /// Its first bytes when the program starts. The others are zero.
    pub bytes: Vec<u8>,
    pub(crate) is_from_library: bool,
}

/// What a library declares.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Symbol {
    Function(FunctionRef),
    Constant(Operand),
}

impl Module {
    /// No static lies below this address, so that 0 can mean "none".
    const FIRST_ADDRESS: i64 = 64;

    /// A module with the standard library, and a main function that is still to be defined.
    pub fn new() -> Self {
        let mut module = Self {
            functions: TiVec::new(),
            symbols: FxHashMap::default(),
            statics: Vec::new(),
            texts: FxHashMap::default(),
            static_end: Self::FIRST_ADDRESS,
        };
        module.declare("the main program", &[], None);
        module.link(include_str!("../library/standard.rt")).expect("the library is well formed");
        module
    }

    /// Where the program starts. It has no parameter and no result.
    pub fn main(&self) -> FunctionRef {
        FunctionRef { id: FunctionId::new(0), result: None }
    }

    /// Announces a function, so that it can be called before it is defined.
    pub fn declare(
        &mut self,
        name: &str,
        parameters: &[Type],
        result: Option<Type>,
    ) -> FunctionRef {
        let id = self.functions.push_and_get_key(Function {
            name: name.into(),
            signature: Signature { parameters: parameters.to_vec(), result },
            locals: parameters.iter().copied().collect(),
            frame_size: 0,
            blocks: TiVec::new(),
            landings: Vec::new(),
        });
        FunctionRef { id, result }
    }

    /// Starts the code of a function. Several builders may be at work at once.
    pub fn builder(&self, function: FunctionRef) -> Builder {
        Builder::new(function.id, self.functions[function.id].clone())
    }

    /// Takes the finished code of a function. A block that was left open returns, with 0 if the
    /// function has a result.
    pub fn define(&mut self, builder: Builder) {
        let (id, function) = builder.finish();
        self.functions[id] = function;
    }

    /// Reserves static memory that starts as zeros, and gives its address.
    pub fn reserve(&mut self, name: &str, size: i64) -> i64 {
        self.add_static(name, size, Vec::new())
    }

    /// The address of these bytes, followed by a zero. Equal texts share it, so don't write there.
    pub fn text(&mut self, bytes: &[u8]) -> i64 {
        if let Some(&address) = self.texts.get(bytes) {
            return address;
        }
        let address = self.add_static("text", bytes.len() as i64 + 1, bytes.to_vec());
        self.texts.insert(bytes.to_vec(), address);
        address
    }

    /// A function of a linked library.
    ///
    /// # Panics
    /// If no library has one of this name.
    #[track_caller]
    pub fn function(&self, name: &str) -> FunctionRef {
        match self.symbols.get(name) {
            Some(Symbol::Function(function)) => *function,
            _ => panic!("no library has a function `{name}`"),
        }
    }

    /// An integer constant of a linked library, or the address of one of its statics.
    ///
    /// # Panics
    /// If no library has one of this name.
    #[track_caller]
    pub fn constant(&self, name: &str) -> i64 {
        match self.symbols.get(name) {
            Some(Symbol::Constant(Operand::Int(value))) => *value,
            _ => panic!("no library has an integer constant `{name}`"),
        }
    }

    /// The statics, by rising address.
    pub fn statics(&self) -> &[Static] {
        &self.statics
    }

    /// The address just past the statics, where the heap starts.
    pub fn static_end(&self) -> i64 {
        self.static_end
    }

    /// The functions that the program can reach, in order, starting with the main one.
    pub fn functions(&self) -> Vec<(FunctionId, &Function)> {
        let mut reached: TiVec<FunctionId, bool> = vec![false; self.functions.len()].into();
        let mut waiting = vec![self.main().id];
        while let Some(id) = waiting.pop() {
            if reached.get_mut(id).is_none_or(|seen| std::mem::replace(seen, true)) {
                continue;
            }
            for instruction in self.functions[id].instructions() {
                if let Instruction::Call { callee: Callee::Function(callee), .. } = instruction {
                    waiting.push(*callee);
                }
            }
            for block in &self.functions[id].blocks {
                block.for_operands(|operand| {
                    if let Operand::Function(value) = operand {
                        waiting.push(*value);
                    }
                });
            }
        }
        self.functions.iter_enumerated().filter(|(id, _)| reached[*id]).collect()
    }

    fn add_static(&mut self, name: &str, size: i64, bytes: Vec<u8>) -> i64 {
        let address = self.static_end;
        self.static_end = address.saturating_add(size.max(1)).saturating_add(7) & !7;
        self.statics.push(Static {
            name: name.into(),
            address,
            size,
            bytes,
            is_from_library: false,
        });
        address
    }
}

impl Default for Module {
    fn default() -> Self {
        Self::new()
    }
}
