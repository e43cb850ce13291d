//! The engines of INRIA's SYNTAX, which run the tables of its own files: [`lecl`] scans,
//! [`recor`] repairs and [`paradis`] lays out. They follow its manual, not Ramure's habits.

#![allow(missing_docs)]

pub(crate) mod lecl;
pub(crate) mod paradis;
pub(crate) mod recor;
