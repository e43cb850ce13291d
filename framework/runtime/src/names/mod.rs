//! Declarations, uses and scopes.

use serde::{Deserialize, Serialize};

#[doc(hidden)]
#[derive(Debug, Default, Serialize, Deserialize)]
pub struct NameRules {}
