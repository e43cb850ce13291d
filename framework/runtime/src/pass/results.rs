//! The results that passes hand to each other, told apart by their types.

use std::any::{Any, TypeId, type_name};

/// What a pass says of itself.
#[derive(Clone)]
pub(crate) struct Signature {
    pub name: &'static str,
    pub needs: Vec<Product>,
    pub gives: Vec<Product>,
}

/// A type of result.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Product {
    pub id: TypeId,
    pub name: &'static str,
}

impl Product {
    pub fn of<T: Any>() -> Self {
        Self { id: TypeId::of::<T>(), name: type_name::<T>() }
    }
}

/// Values of different types.
#[derive(Default)]
pub(crate) struct Results(Vec<Box<dyn Any + Send + Sync>>);

impl Results {
    pub fn get<T: Any>(&self) -> Option<&T> {
        self.0.iter().find_map(|result| result.downcast_ref())
    }

    pub fn take<T: Any>(&mut self) -> Option<T> {
        let index = self.0.iter().position(|result| result.is::<T>())?;
        self.0.remove(index).downcast().ok().map(|result| *result)
    }

    pub fn has(&self, id: TypeId) -> bool {
        self.0.iter().any(|result| (**result).type_id() == id)
    }

    pub fn add<T: Any + Send + Sync>(&mut self, result: T) {
        self.0.push(Box::new(result));
    }

    pub fn extend(&mut self, others: Self) {
        self.0.extend(others.0);
    }
}
