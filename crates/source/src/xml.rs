//! Reading the XML of TwinCAT's project files within limits, and writing text into XML.
//!
//! The parser has no limits of its own, so a quick scan first refuses the files that would make it
//! overflow the stack, run out of memory or take very long.

use crate::text::line_at;

/// How deep elements may nest. The parser recurses for each level.
const DEPTH_LIMIT: usize = 128;

/// The most tags in a file, and the most attributes. The parser reserves memory for each `<` and `=`.
const MARKUP_LIMIT: usize = 2_000_000;

/// The most attributes in one tag. The parser compares each with all others.
const ATTRIBUTE_LIMIT: usize = 256;

/// How the sections open and close in which a `<` starts no tag.
const SECTIONS_WITHOUT_TAGS: [(&str, &str); 3] = [("<![CDATA[", "]]>"), ("<!--", "-->"), ("<?", "?>")];

/// An element or another node of a parsed document.
pub type XmlNode<'document, 'text> = roxmltree::Node<'document, 'text>;

/// Why a text cannot be read as XML.
#[derive(Debug, thiserror::Error)]
pub enum XmlError {
    /// The file has too many tags or attributes in all.
    #[error("line {line}: the file has more than the limit of {MARKUP_LIMIT} tags or attributes")]
    TooMuchMarkup {
        /// The line in which the limit is passed.
        line: usize,
    },
    /// Elements nest too deeply.
    #[error("line {line}: elements nest deeper than the limit of {DEPTH_LIMIT}")]
    TooDeep {
        /// The line of the first tag that lies too deep.
        line: usize,
    },
    /// One tag has too many attributes.
    #[error("line {line}: the tag has more than the limit of {ATTRIBUTE_LIMIT} attributes")]
    TooManyAttributes {
        /// The line in which the tag starts.
        line: usize,
    },
    /// The parser refused the text.
    #[error("this is not well-formed XML: {0}")]
    Malformed(roxmltree::Error),
}

/// Parses `text`, unless it is beyond one of the limits.
pub fn parse_xml(text: &str) -> Result<roxmltree::Document<'_>, XmlError> {
    check_amount_of_markup(text)?;
    check_tags(text)?;
    roxmltree::Document::parse(text).map_err(XmlError::Malformed)
}

/// Refuses too many tags or attributes before parsing, by counting each `<` and each `=`.
fn check_amount_of_markup(text: &str) -> Result<(), XmlError> {
    for character in [b'<', b'='] {
        if let Some(offset) = memchr::memchr_iter(character, text.as_bytes()).nth(MARKUP_LIMIT) {
            return Err(XmlError::TooMuchMarkup { line: line_at(text, offset) });
        }
    }
    Ok(())
}

/// Checks the depth and the attributes of each tag. Faults of syntax are left to the parser.
fn check_tags(text: &str) -> Result<(), XmlError> {
    let mut rest = text;
    let mut depth: usize = 0;

    while let Some(start) = rest.find('<') {
        rest = &rest[start..];
        if let Some(after) = skip_section_without_tags(rest) {
            rest = after;
            continue;
        }

        let tag = Tag::scan(rest);
        if tag.text.starts_with("</") {
            depth = depth.saturating_sub(1);
        } else if !tag.text.ends_with('/') {
            depth += 1;
        }

        let offset = text.len() - rest.len();
        if depth > DEPTH_LIMIT {
            return Err(XmlError::TooDeep { line: line_at(text, offset) });
        }
        if tag.attribute_count > ATTRIBUTE_LIMIT {
            return Err(XmlError::TooManyAttributes { line: line_at(text, offset) });
        }
        rest = &rest[tag.text.len()..];
    }
    Ok(())
}

/// The text after the CDATA section, comment or processing instruction that `text` starts with.
fn skip_section_without_tags(text: &str) -> Option<&str> {
    for (open, close) in SECTIONS_WITHOUT_TAGS {
        if let Some(inside) = text.strip_prefix(open) {
            return Some(inside.split_once(close).map_or("", |(_, after)| after));
        }
    }
    None
}

/// An opening, closing or empty tag.
struct Tag<'a> {
    /// From the `<` up to the `>`, without the latter.
    text: &'a str,
    attribute_count: usize,
}

impl<'a> Tag<'a> {
    /// Scans the tag that `text` starts with. A `=` or `>` between quotes belongs to a value.
    fn scan(text: &'a str) -> Self {
        let mut open_quote = None;
        let mut attribute_count = 0;

        for (offset, byte) in text.bytes().enumerate() {
            match (open_quote, byte) {
                (Some(quote), _) if byte == quote => open_quote = None,
                (None, b'"' | b'\'') => open_quote = Some(byte),
                (None, b'=') => attribute_count += 1,
                (None, b'>') => return Self { text: &text[..offset], attribute_count },
                _ => {}
            }
        }
        Self { text, attribute_count }
    }
}

/// `text` made fit to stand as character data or as an attribute's value.
///
/// Control characters and the two non-characters become blanks, because XML forbids most of them
/// even in escaped form.
pub fn escape_xml(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for character in text.chars() {
        match character {
            '&' | '<' | '>' | '"' | '\'' => escaped += &format!("&#{};", u32::from(character)),
            '\u{fffe}' | '\u{ffff}' => escaped.push(' '),
            _ if character.is_control() => escaped.push(' '),
            _ => escaped.push(character),
        }
    }
    escaped
}

#[cfg(test)]
mod tests {
    use super::*;

    /// `inner` inside `depth` elements, each of which opens on a line of its own.
    fn nested(depth: usize, inner: &str) -> String {
        format!("{}{inner}{}", "<a>\n".repeat(depth), "</a>".repeat(depth))
    }

    #[test]
    fn escaped_text_reads_back_as_it_was() {
        let text = r#"P1<2 & "Größe" > 'x'"#;
        let xml = format!("<a b='{0}'>{0}</a>", escape_xml(text));

        let document = parse_xml(&xml).unwrap();

        assert_eq!(document.root_element().attribute("b"), Some(text));
        assert_eq!(document.root_element().text(), Some(text));
    }

    #[test]
    fn characters_that_xml_forbids_become_blanks() {
        assert_eq!(escape_xml("a\x01b\u{ffff}c"), "a b c");
    }

    #[test]
    fn the_first_element_that_lies_too_deep_is_refused_with_its_line() {
        assert!(check_tags(&nested(128, "")).is_ok());
        assert!(matches!(check_tags(&nested(129, "")), Err(XmlError::TooDeep { line: 129 })));
    }

    #[test]
    fn empty_tags_comments_and_cdata_add_no_depth() {
        let inner = "<b c='>'/><!-- <b> --><![CDATA[<b>]]><?b <b> ?>";

        assert!(check_tags(&nested(128, inner)).is_ok());
    }

    #[test]
    fn an_equals_sign_in_a_value_is_no_attribute() {
        assert_eq!(Tag::scan(r#"<a b="='" c='='> d="#).attribute_count, 2);
    }
}
