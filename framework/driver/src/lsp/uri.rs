//! Between paths and the protocol's names of documents.

use std::path::{MAIN_SEPARATOR, Path, PathBuf};

use gen_lsp_types::Uri;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};
use ramure::internal::without_dots;

const ESCAPED: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_').remove(b'~');

/// A document that is no file, such as `untitled:1`, gets its whole name for a path.
pub(super) fn path_of(Uri(uri): &Uri) -> PathBuf {
    let Some(rest) = uri.strip_prefix("file:") else { return uri.into() };
    let rest = rest.strip_prefix("//localhost").filter(|it| it.starts_with('/')).unwrap_or(rest);
    let rest = rest.strip_prefix("//").filter(|it| it.starts_with('/')).unwrap_or(rest);
    let path = percent_decode_str(rest).decode_utf8_lossy();
    let has_drive = cfg!(windows) && path.get(2..3) == Some(":");
    without_dots(Path::new(&path[usize::from(has_drive)..]))
}

pub(super) fn of_path(path: &Path) -> Uri {
    let path = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
    let text = path.to_string_lossy().replace(MAIN_SEPARATOR, "/");
    Uri(format!("file:///{}", utf8_percent_encode(text.trim_start_matches('/'), ESCAPED)))
}
