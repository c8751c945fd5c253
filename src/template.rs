//! Texts with `{name}` in them.

/// `template` with each `{name}` that `value` knows replaced. Other braces stay, and what was put
/// in is never looked at again, so code that holds `{file}` keeps it.
pub fn fill(template: &str, mut value: impl FnMut(&str) -> Option<String>) -> String {
    let mut pieces = template.split('{');
    let mut filled = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let known = (piece.split_once('}')).and_then(|(name, rest)| Some((value(name)?, rest)));
        match known {
            Some((text, rest)) => filled.extend([&text, rest]),
            None => filled.extend(["{", piece]),
        }
    }
    filled
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_known_names_are_replaced_and_only_once() {
        let value = |name: &str| match name {
            "code" => Some("{file}".to_owned()),
            "file" => Some("f".to_owned()),
            _ => None,
        };
        assert_eq!(fill("{{code}} {x} {file}{", value), "{{file}} {x} f{");
    }
}
