//! The paragrapher: a formatter made from the layout of a grammar's rules.

use serde::{Deserialize, Serialize};

#[doc(hidden)]
#[derive(Debug, Default, Serialize, Deserialize)]
pub struct Layout {}
