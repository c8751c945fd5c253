//! Holds the source to what `docs/architecture.md` says of it.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use regex_lite::Regex;

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

/// Each Rust file under `src`, by its path from there, with its code: no tests, comments or names
/// of features.
fn sources() -> Vec<(PathBuf, String)> {
    let src = Path::new(ROOT).join("src");
    let files = walkdir::WalkDir::new(&src)
        .into_iter()
        .map(|it| it.unwrap().into_path());
    let read = |file: PathBuf| {
        let path = file.strip_prefix(&src).unwrap().to_owned();
        let is_code =
            path.extension()? == "rs" && !path.with_extension("").iter().any(|it| it == "tests");
        let text = is_code.then(|| std::fs::read_to_string(&file).unwrap())?;
        let code = text.lines().take_while(|line| *line != "mod tests {");
        let code: Vec<&str> = code
            .filter(|line| !line.trim_start().starts_with("//") && !line.contains("feature = "))
            .collect();
        Some((path, code.join("\n")))
    };
    files.filter_map(read).collect()
}

/// The module at the top of the crate that a file belongs to.
fn part_of(path: &Path) -> String {
    let first = path.iter().next().unwrap().to_string_lossy();
    first.trim_end_matches(".rs").to_owned()
}

/// The files outside `home` whose code matches `pattern`, each with the match.
fn found_outside(home: &[&str], pattern: &str) -> Vec<String> {
    let pattern = Regex::new(pattern).unwrap();
    let (inside, outside): (Vec<_>, Vec<_>) = sources()
        .into_iter()
        .partition(|(path, _)| home.iter().any(|it| path.starts_with(it)));
    assert!(
        inside.iter().any(|(_, code)| pattern.is_match(code)),
        "`{pattern}` is out of date"
    );
    let found = |(path, code): &(PathBuf, String)| {
        Some(format!(
            "{}: {}",
            path.display(),
            pattern.find(code)?.as_str()
        ))
    };
    outside.iter().filter_map(found).collect()
}

/// The table of parts: for each, the parts that it may use.
fn allowed_uses() -> BTreeMap<String, Vec<String>> {
    let page = std::fs::read_to_string(Path::new(ROOT).join("docs/architecture.md")).unwrap();
    let spans = |cell: &str| Vec::from_iter(cell.split('`').skip(1).step_by(2).map(str::to_owned));
    let mut allowed = BTreeMap::new();
    for row in page.lines().filter(|line| line.starts_with("| `src/")) {
        let cells: Vec<&str> = row.split('|').collect();
        for place in spans(cells[1]) {
            allowed.insert(part_of(Path::new(&place["src/".len()..])), spans(cells[3]));
        }
    }
    allowed
}

#[test]
fn each_part_uses_only_what_the_table_allows() {
    let allowed = allowed_uses();
    let mention = Regex::new(r"crate::(\{[^;]*\}|\w+)|((?:super::)+)(\w+)").unwrap();
    let mut faults = Vec::new();
    for (path, code) in sources() {
        let part = part_of(&path);
        if ["lib", "main", "fuzzing"].contains(&&*part) {
            continue;
        }
        let may_use = allowed
            .get(&part)
            .unwrap_or_else(|| panic!("the table lacks `{part}`"));
        let depth = path.iter().count() - usize::from(path.ends_with("mod.rs"));
        for found in mention.captures_iter(&code) {
            let reaches_top = |up: regex_lite::Match| up.len() / "super::".len() == depth;
            let names = found.get(1).or(found
                .get(3)
                .filter(|_| found.get(2).is_some_and(reaches_top)));
            let names = names
                .map_or("", |it| it.as_str())
                .split(|c: char| !c.is_alphanumeric());
            let is_barred = |name: &&str| {
                allowed.contains_key(*name) && *name != part && !may_use.iter().any(|it| it == name)
            };
            faults.extend(
                names
                    .filter(is_barred)
                    .map(|name| format!("{} uses {name}", path.display())),
            );
        }
    }
    assert_eq!(faults, [""; 0]);
}

#[test]
fn the_table_has_no_circle() {
    let mut rest = allowed_uses();
    while let Some(lowest) = rest
        .keys()
        .find(|part| rest[*part].iter().all(|it| !rest.contains_key(it)))
    {
        rest.remove(&lowest.clone());
    }
    assert_eq!(rest, BTreeMap::new());
}

#[test]
fn only_the_reader_knows_a_notation() {
    assert_eq!(
        found_outside(&["spec"], r"\bNotation\b|\bResultPlace\b|notation::"),
        [""; 0]
    );
    let page = std::fs::read_to_string(Path::new(ROOT).join("docs/rules.md")).unwrap();
    let names = page
        .lines()
        .filter_map(|line| line.strip_prefix("**`")?.split('`').next());
    let names = Vec::from_iter(names).join("|");
    assert_eq!(
        found_outside(&["spec"], &format!(r#""({names})""#)),
        [""; 0]
    );
}

#[test]
fn only_a_dialect_knows_the_name_of_an_outside_language() {
    let declaration = Regex::new(r#"Dialect::\w+_known\(\s*"(\w{2,})",\s*"([^"]*)""#).unwrap();
    let mut names: Vec<String> = Vec::new();
    for (_, code) in sources() {
        let lists = declaration
            .captures_iter(&code)
            .map(|it| format!("{} {}", &it[1], &it[2]));
        names.extend(
            lists.flat_map(|it| Vec::from_iter(it.split_whitespace().map(regex_lite::escape))),
        );
    }
    assert!(names.len() > 100, "{names:?}");
    // Words of the built-in languages may be spelled alike by chance.
    let pattern = format!(r#""({})""#, names.join("|"));
    assert_eq!(found_outside(&["dialect", "lang"], &pattern), [""; 0]);
}

#[test]
fn the_checker_cannot_tell_a_built_in_language() {
    let pattern = r#"built_in|"(ostrich|foam|stax|sclin|postrun)""#;
    assert_eq!(
        found_outside(&["lang", "config", "cli", "fuzzing.rs"], pattern),
        [""; 0]
    );
}
