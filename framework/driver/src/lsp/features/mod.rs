//! The requests on a document, one module for each feature.

pub(super) mod diagnostics;
pub(super) mod highlighting;

mod completion;
mod folding;
mod formatting;
mod hover;
mod kinds;
mod navigation;
mod outline;
mod rename;

use gen_lsp_types::{TextDocumentIdentifier, TextDocumentPositionParams as At};
use lsp_server::ErrorCode;
use serde::de::{DeserializeOwned, IgnoredAny};
use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::Refusal;
use super::capabilities::Client;
use super::view::View;
use super::workspace::Workspace;

/// A request that has yet to be decoded.
struct Call<'a, 'w> {
    params: Value,
    workspace: &'a Workspace<'w>,
}

pub(super) fn answer(
    method: &str,
    params: Value,
    workspace: &Workspace<'_>,
    client: Client,
) -> Result<Value, Refusal> {
    let call = Call { params, workspace };
    match method.strip_prefix("textDocument/").unwrap_or_default() {
        "codeAction" => call.to(|view, params| Ok(diagnostics::fixes(view, &params))),
        "completion" => call.to(|view, at: At| Ok(completion::at(view, at.position))),
        "definition" => call.to(|view, at: At| Ok(navigation::definition(view, at.position))),
        "documentHighlight" => {
            call.to(|view, at: At| Ok(navigation::highlights(view, at.position)))
        }
        "documentSymbol" => call.to(|view, _: IgnoredAny| Ok(outline::of(view, client))),
        "foldingRange" => call.to(|view, _: IgnoredAny| Ok(folding::ranges(view))),
        "formatting" => call.to(|view, _: IgnoredAny| formatting::edits(view)),
        "hover" => call.to(|view, at: At| Ok(hover::at(view, at.position, client))),
        "prepareRename" => call.to(|view, at: At| rename::prepare(view, at.position)),
        "references" => call.to(|view, params| Ok(navigation::references(view, &params))),
        "rename" => call.to(|view, params| rename::edits(view, &params)),
        "semanticTokens/full" => call.to(|view, _: IgnoredAny| Ok(highlighting::tokens(view))),
        _ => Err(Refusal(ErrorCode::MethodNotFound, format!("there is no request `{method}`"))),
    }
}

impl Call<'_, '_> {
    /// The answer is null for a document that is not open, or has no language.
    fn to<P: DeserializeOwned, R: Serialize>(
        self,
        feature: impl FnOnce(View<'_>, P) -> Result<R, String>,
    ) -> Result<Value, Refusal> {
        let invalid =
            |error: serde_json::Error| Refusal(ErrorCode::InvalidParams, error.to_string());
        let document =
            TextDocumentIdentifier::deserialize(&self.params["textDocument"]).map_err(invalid)?;
        let params = P::deserialize(&self.params).map_err(invalid)?;
        let result =
            self.workspace.view(&document.uri).map(|view| feature(view, params)).transpose();
        let result = result.map_err(|reason| Refusal(ErrorCode::RequestFailed, reason))?;
        serde_json::to_value(result)
            .map_err(|error| Refusal(ErrorCode::InternalError, error.to_string()))
    }
}
