//! What the editor and the server tell each other at the start.

use serde_json::{Value, json};

use super::features::highlighting;
use super::positions::Unit;
use crate::Driver;

/// What the editor can do. Anything malformed there counts as not said.
#[derive(Clone, Copy, Default)]
pub(super) struct Client {
    pub unit: Unit,
    pub has_nested_outline: bool,
    pub has_markdown: bool,
    pub can_refresh_colours: bool,
}

impl Client {
    pub fn new(initialize: &Value) -> Self {
        let own = &initialize["capabilities"];
        let words = |path| {
            own.pointer(path)
                .and_then(Value::as_array)
                .into_iter()
                .flatten()
                .filter_map(Value::as_str)
        };
        let has = |path| own.pointer(path) == Some(&Value::Bool(true));
        Self {
            unit: words("/general/positionEncodings").find_map(Unit::named).unwrap_or_default(),
            has_nested_outline: has(
                "/textDocument/documentSymbol/hierarchicalDocumentSymbolSupport",
            ),
            has_markdown: words("/textDocument/hover/contentFormat").any(|it| it == "markdown"),
            can_refresh_colours: has("/workspace/semanticTokens/refreshSupport"),
        }
    }

    /// The answer to `initialize`.
    pub fn greeting(self, driver: &Driver) -> Value {
        /// The protocol's number for changes that are sent as edits.
        const INCREMENTAL: u8 = 2;
        json!({
            "serverInfo": { "name": driver.name, "version": driver.version },
            "capabilities": {
                "positionEncoding": self.unit.name(),
                "textDocumentSync": { "openClose": true, "change": INCREMENTAL, "save": {} },
                "codeActionProvider": { "codeActionKinds": ["quickfix", "source.fixAll"] },
                "completionProvider": {},
                "definitionProvider": true,
                "documentFormattingProvider": true,
                "documentHighlightProvider": true,
                "documentSymbolProvider": true,
                "foldingRangeProvider": true,
                "hoverProvider": true,
                "referencesProvider": true,
                "renameProvider": { "prepareProvider": true },
                "semanticTokensProvider": { "legend": highlighting::legend(), "full": true },
            },
        })
    }
}
