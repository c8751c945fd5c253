//! The prompts in which a shell tells the user, host or folder.

use crate::words::{is_among, is_plain_name};

/// Whether `text` is like `ann@box:~$`, `[ann@box src]#`, `(venv) $`, `bash-5.1$` or `PS C:\>`.
pub fn is_prompt(text: &str) -> bool {
    if let Some(place) = text.strip_suffix('>') {
        return place.starts_with("PS ") || place.get(1..3) == Some(":\\");
    }
    let Some(place) = text.strip_suffix(['$', '#', '%']) else {
        return false;
    };
    let words = place.split(' ').count();
    if has_host(place) {
        return !place.ends_with(' ') && (words <= 2 || place.ends_with(']'))
            || text.ends_with('%') && words == 3;
    }
    let is_shell = is_among(
        place.split('-').next().unwrap_or_default(),
        "bash sh zsh ksh shell",
    );
    text.ends_with('$') && (is_environment(place) || is_folder(place) && words <= 2 || is_shell)
}

fn has_host(place: &str) -> bool {
    let is_address = |(user, host): (&str, &str)| {
        user.ends_with(char::is_alphanumeric) && host.starts_with(char::is_alphanumeric)
    };
    place.split_once('@').is_some_and(is_address) && !place.contains(['=', '"', '\'', '<', '{'])
}

fn is_environment(place: &str) -> bool {
    let name = place
        .strip_prefix('(')
        .and_then(|rest| rest.strip_suffix(") "));
    name.is_some_and(is_plain_name)
}

fn is_folder(place: &str) -> bool {
    place.starts_with("~/")
        || place.trim_end() == "~"
        || place.starts_with('[') && place.ends_with(']') && place.contains(['/', '~'])
}
