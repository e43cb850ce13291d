//! What a grammar is, and what the methods make of it: the reports, views and traces that the
//! commands `grammar` and `parse --trace` print.

pub(crate) mod derivation;
pub(crate) mod html;
pub(crate) mod summary;
pub(crate) mod trace;
pub(crate) mod views;

mod table;
mod words;

use table::Table;
use views::LrView;
