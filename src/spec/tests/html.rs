use super::super::Expected;
use super::notations::check;
use super::{parse, warnings};

const TABLE: &str = "<table>\n<tr><th>Code<th>Result\n\
    <tr><td><code>1 2 &lt;</code></td><td><code>true</code></td></tr>\n\
    <tr>\n  <td><pre>\"a\\\"\"<br>*b*</pre></td>\n  <td>é &amp; b</td>\n</tr>\n</table>\n";

#[test]
fn a_table_of_html_holds_examples() {
    check(TABLE, &["3: 1 2 < ⟼ true", "5: \"a\\\"\"⏎*b* ⟼ é & b"]);
    check("<table><tr><th>Name<th>Size<tr><td>a<td>1</table>", &[]);
}

#[test]
fn a_table_that_a_blank_line_cuts_gets_a_warning() {
    let spec = parse(&TABLE.replace("<tr>\n", "<tr>\n\n"));
    assert_eq!(spec.examples.len(), 1);
    assert!(warnings(&spec)[0].starts_with("2: this looks like a table of examples"));
}

#[test]
fn preformatted_text_is_a_block_of_code() {
    check(
        "<pre><code>&gt;&gt;&gt; <b>1 &lt; 2</b>\nTrue\n\n>>> a<b\n</code></pre>\n",
        &["1: 1 < 2 ⟼ True", "4: a<b"],
    );
    let spec = parse("<pre lang=\"sh\">\nexpr 1 # => 1\n</pre>\n");
    assert_eq!(spec.examples[0].clues.label.as_deref(), Some("sh"));
}

#[test]
fn a_new_result_is_written_as_html() {
    for (document, old) in [
        (TABLE, "true"),
        ("<pre>\n$ f\n&lt;0&gt;\n</pre>\n", "&lt;0&gt;"),
    ] {
        let spec = parse(document);
        let edits = super::rewrite(&spec, &[(0, Expected::Result("<a&".into()))]);
        assert_eq!(
            spec.edited(&edits.unwrap()),
            document.replace(old, "&lt;a&amp;")
        );
    }
}

#[test]
fn a_fence_may_be_indented_in_an_element_or_too_far_in_a_list() {
    let fence = "        ```sh\n        $ f\n        1\n        ```\n";
    check(&format!("<Tab>\n\n{fence}"), &["4: f ⟼ 1"]);
    check(&format!("1. Run:\n\n{fence}"), &["4: f ⟼ 1"]);
    check(&format!("Write:\n\n{fence}"), &[]);
}
