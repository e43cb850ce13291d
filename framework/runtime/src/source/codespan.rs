//! Conversions to and from the types of the `codespan` crate.

use std::ops::Range;

use codespan::{Files, Location};
use typed_index_collections::TiVec;

use super::encoding::MARK;
use super::{FileId, Position, Source, Sources, Span};

/// Which file of a [`codespan::Files`] each file of a [`Sources`] is. It converts ids and spans.
///
/// ```
/// use ramure::source::{FileId, Sources};
/// use ramure::Span;
///
/// let mut files = codespan::Files::new();
/// let theirs = files.add("a.tiny", "let\r\nx");
/// let (sources, map) = Sources::from_codespan(&files, [theirs]);
///
/// // Our text has `\n` for `\r\n`, so the offsets differ.
/// let x = Span::new(FileId::MAIN, 4..5);
/// assert_eq!(sources.text(x), "x");
/// assert_eq!(map.their_span(x), (theirs, codespan::Span::new(5, 6)));
/// assert_eq!(map.our_span(theirs, codespan::Span::new(5, 6)), Some(x));
/// ```
#[derive(Clone, Debug)]
pub struct CodespanMap(TiVec<FileId, MappedFile>);

#[derive(Clone, Debug)]
struct MappedFile {
    id: codespan::FileId,
    /// The bytes of their text that ours lacks, in order: a byte-order mark, and each CR of a CR LF.
    dropped: Vec<Dropped>,
}

#[derive(Clone, Copy, Debug)]
struct Dropped {
    theirs: usize,
    /// The first of our offsets that lies after it.
    ours_after: usize,
}

impl Sources {
    /// The same files for `codespan`. Their texts are shared, not copied.
    pub fn to_codespan(&self) -> (Files<Source>, CodespanMap) {
        let mut files = Files::new();
        let mut map = TiVec::new();
        for (_, source) in self.iter() {
            let id = files.add(source.path(), source.clone());
            map.push(MappedFile { id, dropped: Vec::new() });
        }
        (files, CodespanMap(map))
    }

    /// Some files of `codespan`. The first becomes [`FileId::MAIN`].
    pub fn from_codespan<Text: AsRef<str>>(
        files: &Files<Text>,
        ids: impl IntoIterator<Item = codespan::FileId>,
    ) -> (Self, CodespanMap) {
        let mut sources = Self::default();
        let mut map = TiVec::new();
        for id in ids {
            let text = files.source(id).as_ref();
            sources.add(Source::new(files.name(id), text));
            map.push(MappedFile { id, dropped: dropped_bytes(text) });
        }
        (sources, CodespanMap(map))
    }
}

fn dropped_bytes(text: &str) -> Vec<Dropped> {
    let mut dropped = Vec::new();
    if text.starts_with(MARK) {
        for theirs in 0..MARK.len() {
            dropped.push(Dropped { theirs, ours_after: 0 });
        }
    }
    for (theirs, _) in text.match_indices("\r\n") {
        // Our `\n` starts where their CR does.
        dropped.push(Dropped { theirs, ours_after: theirs - dropped.len() + 1 });
    }
    dropped
}

impl CodespanMap {
    /// Their id for one of our files.
    pub fn their_file(&self, file: FileId) -> codespan::FileId {
        self.0[file].id
    }

    /// Our id for one of their files, if it was converted.
    pub fn our_file(&self, file: codespan::FileId) -> Option<FileId> {
        self.0.position(|mapped| mapped.id == file)
    }

    /// Their file and span for one of our spans.
    pub fn their_span(&self, span: Span) -> (codespan::FileId, codespan::Span) {
        let MappedFile { id, dropped } = &self.0[span.file()];
        let theirs = |ours: usize| ours + dropped.partition_point(|byte| byte.ours_after <= ours);
        (*id, codespan::Span::new(theirs(span.start()) as u32, theirs(span.end()) as u32))
    }

    /// Our span for one of theirs, if its file was converted.
    pub fn our_span(&self, file: codespan::FileId, span: codespan::Span) -> Option<Span> {
        let file = self.our_file(file)?;
        let dropped = &self.0[file].dropped;
        let ours = |theirs: usize| theirs - dropped.partition_point(|byte| byte.theirs < theirs);
        let Range { start, end } = span.into();
        Some(Span::new(file, ours(start)..ours(end)))
    }
}

/// The offsets alone, in [`Source::text`]. A [`CodespanMap`] gives the file too.
impl From<Span> for codespan::Span {
    fn from(span: Span) -> Self {
        Self::new(span.start() as u32, span.end() as u32)
    }
}

/// A location counts from 0, and a position from 1.
impl From<Position> for Location {
    fn from(Position { line, column }: Position) -> Self {
        Self::new(line.saturating_sub(1) as u32, column.saturating_sub(1) as u32)
    }
}

impl From<Location> for Position {
    fn from(Location { line, column }: Location) -> Self {
        Self { line: line.to_usize() + 1, column: column.to_usize() + 1 }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_span_has_the_same_text_on_both_sides() {
        let mut files = Files::new();
        let left_out = files.add("other", "");
        let id = files.add("a", "\u{feff}é\r\n\r\nb\nc\r\n");
        let (sources, map) = Sources::from_codespan(&files, [id]);
        let text = sources[FileId::MAIN].text();
        let bounds: Vec<_> = (0..=text.len()).filter(|&at| text.is_char_boundary(at)).collect();
        for (index, &start) in bounds.iter().enumerate() {
            for &end in &bounds[index..] {
                let ours = Span::new(FileId::MAIN, start..end);
                let (file, theirs) = map.their_span(ours);
                let their_text = files.source_slice(file, theirs).unwrap();
                assert_eq!(their_text.replace("\r\n", "\n"), sources.text(ours));
                assert_eq!(map.our_span(file, theirs), Some(ours));
            }
        }
        assert_eq!(map.our_file(left_out), None);
    }

    #[test]
    fn our_files_have_the_same_positions_in_codespan() {
        let mut sources = Sources::from(Source::new("main", "x"));
        let file = sources.add(Source::new("included", "a\r\néé b"));
        let span = Span::new(file, 7..8);
        let (files, map) = sources.to_codespan();
        let id = map.their_file(file);
        assert_eq!(files.name(id), "included");
        assert_eq!(files.source_slice(id, span).unwrap(), "b");
        let location = files.location(id, span.start() as u32).unwrap();
        let position = sources[file].position(span.start());
        assert_eq!(location, position.into());
        assert_eq!(Position::from(location), position);
    }
}
