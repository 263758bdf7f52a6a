//! Reading XML within limits, and writing text into it.

/// How deep elements may nest. The parser recurses, so depth is checked first.
const DEPTH_LIMIT: usize = 128;

/// The most tags, and the most attributes. The parser reserves memory for each `<` and `=`.
const MARK_LIMIT: usize = 2_000_000;

/// The most attributes in a tag. The parser compares each with all others.
const ATTRIBUTE_LIMIT: usize = 256;

pub fn parse_xml(text: &str) -> Result<roxmltree::Document<'_>, String> {
    for mark in [b'<', b'='] {
        if let Some(at) = memchr::memchr_iter(mark, text.as_bytes()).nth(MARK_LIMIT) {
            let line = super::line_at(text, at);
            return Err(format!(
                "line {line}: the file has more than the limit of {MARK_LIMIT} tags or attributes"
            ));
        }
    }
    check_tags(text)?;
    roxmltree::Document::parse(text).map_err(|error| format!("this is not well-formed XML: {error}"))
}

fn check_tags(text: &str) -> Result<(), String> {
    let (mut rest, mut depth) = (text, 0_usize);
    while let Some(start) = rest.find('<') {
        rest = &rest[start..];
        let skipped = [("<![CDATA[", "]]>"), ("<!--", "-->"), ("<?", "?>")];
        if let Some((open, close)) = skipped.iter().find(|(open, _)| rest.starts_with(open)) {
            rest = rest[open.len()..].split_once(close).map_or("", |(_, after)| after);
            continue;
        }
        let (mut quote, mut attributes) = (None, 0);
        let end = rest.find(|c| {
            quote = if quote == Some(c) { None } else { quote.or("\"'".contains(c).then_some(c)) };
            attributes += usize::from(quote.is_none() && c == '=');
            quote.is_none() && c == '>'
        });
        let (tag, after) = rest.split_at(end.unwrap_or(rest.len()));
        depth = if tag.starts_with("</") {
            depth.saturating_sub(1)
        } else {
            depth + usize::from(!tag.ends_with('/'))
        };
        let line = || super::line_at(text, text.len() - rest.len());
        if depth > DEPTH_LIMIT {
            return Err(format!("line {}: elements nest deeper than the limit of {DEPTH_LIMIT}", line()));
        }
        if attributes > ATTRIBUTE_LIMIT {
            return Err(format!(
                "line {}: the tag has more than the limit of {ATTRIBUTE_LIMIT} attributes",
                line()
            ));
        }
        rest = after;
    }
    Ok(())
}

/// `text` as character data or an attribute value.
pub fn escape_xml(text: &str) -> String {
    let escaped = text.chars().map(|character| match character {
        '&' | '<' | '>' | '"' | '\'' => format!("&#{};", u32::from(character)),
        _ if character.is_control() || ['\u{fffe}', '\u{ffff}'].contains(&character) => " ".to_owned(),
        _ => character.to_string(),
    });
    escaped.collect()
}
