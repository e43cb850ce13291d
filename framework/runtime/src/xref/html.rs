//! A page of highlighted, linked source. It has no script and loads nothing.

use std::fmt::{self, Write};

use super::index::Index;
use super::{CrossReferences, Written, listing};
use crate::names::Role;
use crate::source::FileId;
use crate::tree::{Node, Piece};

/// The end of an HTML page.
pub const HTML_END: &str = "</body>\n</html>\n";

/// The start of an HTML page, for [sections](CrossReferences::html_section) to follow.
pub fn html_start(title: &str) -> impl fmt::Display {
    Written::new(move |f| {
        f.write_str("<!DOCTYPE html>\n<html>\n<head>\n<meta charset=\"utf-8\">\n")?;
        f.write_str("<meta name=\"viewport\" content=\"width=device-width\">\n")?;
        let title = Escaped(title);
        let style = include_str!("page.css");
        writeln!(f, "<title>{title}</title>\n<style>\n{style}</style>\n</head>\n<body>")
    })
}

struct Section<'a> {
    references: CrossReferences<'a>,
    /// It starts every anchor, so that sections can share a page.
    number: usize,
}

/// Displays a text so that it is only text, in an element or in an attribute.
struct Escaped<'a>(&'a str);

pub(super) fn write_section(
    references: CrossReferences<'_>,
    number: usize,
    f: &mut fmt::Formatter<'_>,
) -> fmt::Result {
    let section = Section { references, number };
    f.write_str("<section>\n")?;
    for (file, source) in references.tree().sources().iter() {
        let level = if file == FileId::MAIN { 1 } else { 2 };
        writeln!(f, "<h{level}>{}</h{level}>", Escaped(&source.path().to_string_lossy()))?;
        section.source(file, f)?;
    }
    if references.names().is_some() {
        section.index(f)?;
    }
    f.write_str("</section>\n")
}

impl Section<'_> {
    fn source(&self, file: FileId, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let analysis = self.references.analysis;
        let section = self.number;
        let mut pieces = analysis.tree.pieces(file).into_iter().peekable();
        f.write_str("<div class=\"source\">\n")?;
        for line in listing::lines(analysis, file) {
            let number = line.number;
            let end = line.start + line.text.len();
            write!(
                f,
                "<div id=\"s{section}-f{}-l{number}\" data-line=\"{number}\">",
                file.index()
            )?;
            let mut done = line.start;
            // A piece that goes on to the next line, as a comment may, is cut at each line end.
            while let Some(&piece) = pieces.peek() {
                let stop = piece.span().end().min(end);
                if done < stop {
                    self.piece(piece, &line.text[done - line.start..stop - line.start], f)?;
                    done = stop;
                }
                if pieces.next_if(|piece| piece.span().end() <= end).is_none() {
                    break;
                }
            }
            f.write_str("</div>\n")?;
            for diagnostic in line.diagnostics {
                let summary = listing::summary(analysis, diagnostic);
                writeln!(f, "<div class=\"{}\">{}</div>", diagnostic.severity, Escaped(&summary))?;
            }
        }
        f.write_str("</div>\n")
    }

    fn piece(&self, piece: Piece<'_>, text: &str, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text = Escaped(text);
        let class = match piece {
            Piece::Token(token) => match self.link(token, &text, f) {
                Some(written) => return written,
                None => class_of(token),
            },
            Piece::Comment(_) => Some("comment"),
            Piece::Skipped(_) => Some("skipped"),
            Piece::Blank(_) => None,
        };
        match class {
            Some(class) => write!(f, "<span class=\"{class}\">{text}</span>"),
            None => write!(f, "{text}"),
        }
    }

    /// Writes a token that is a name. A use leads to its declaration, and that to the index.
    fn link(
        &self,
        token: Node<'_>,
        text: &Escaped<'_>,
        f: &mut fmt::Formatter<'_>,
    ) -> Option<fmt::Result> {
        let names = self.references.names()?;
        let id = names.declaration_at(token.id())?;
        let section = self.number;
        let number = id.index();
        let kind = Escaped(names.kind(id));
        let declaration = format!("s{section}-d{number}");
        let entry = format!("s{section}-i{number}");
        let attributes = match names[id].node {
            None => format!("class=\"predefined\" href=\"#{entry}\""),
            Some(node) if node == token.id() => {
                format!("class=\"declaration\" id=\"{declaration}\" href=\"#{entry}\"")
            }
            Some(_) => format!("class=\"use\" href=\"#{declaration}\""),
        };
        Some(write!(f, "<a {attributes} title=\"{kind}\">{text}</a>"))
    }

    fn index(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let section = self.number;
        f.write_str("<h2>Names</h2>\n<table>\n")?;
        f.write_str(
            "<tr><th>name</th><th>kind</th><th>scope</th><th>declared</th><th>uses</th></tr>\n",
        )?;
        let link = |place: super::Place<'_>| {
            let file = place.file.index();
            let line = place.line;
            let text = place.to_string();
            format!("<a href=\"#s{section}-f{file}-l{line}\">{}</a>", Escaped(&text))
        };
        let index = Index::new(self.references, |entry, [row]| {
            write!(row, "<tr id=\"s{section}-i{}\">", entry.declaration.index())?;
            for cell in [entry.name, entry.kind, &entry.scope] {
                write!(row, "<td>{}</td>", Escaped(cell))?;
            }
            write!(row, "<td>{}</td><td>", entry.place.map_or("predefined".into(), link))?;
            for role in Role::ALL {
                let places = entry.uses.iter().filter(|(_, own)| *own == role);
                let links: Vec<_> = places.map(|&(place, _)| link(place)).collect();
                if !links.is_empty() {
                    write!(row, "<div>{role} {}</div>", links.join(" "))?;
                }
            }
            row.write_str("</td></tr>\n")
        })?;
        for (_, [row]) in index.rows() {
            f.write_str(row)?;
        }
        f.write_str("</table>\n")
    }
}

/// A grammar does not say what its tokens are to a reader, so their looks decide.
fn class_of(token: Node<'_>) -> Option<&'static str> {
    let is_literal = token.tree().schema().is_literal(token.terminal()?);
    let written = token.tree().sources().text(token.span());
    match written.chars().next()? {
        _ if is_literal => {
            if written.contains(char::is_alphabetic) {
                Some("keyword")
            } else {
                None
            }
        }
        '0'..='9' => Some("number"),
        '"' | '\'' | '`' | '‘' | '“' => Some("string"),
        _ => None,
    }
}

impl fmt::Display for Escaped<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for character in self.0.chars() {
            match character {
                '&' => f.write_str("&amp;"),
                '<' => f.write_str("&lt;"),
                '>' => f.write_str("&gt;"),
                '"' => f.write_str("&quot;"),
                _ => f.write_char(character),
            }?;
        }
        Ok(())
    }
}
