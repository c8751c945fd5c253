//! A document's prose as HTML that can do nothing: it runs no script and loads nothing.

use pulldown_cmark::{Event, Parser, Tag, TagEnd};

use super::prose::{OPTIONS, STYLES, is_comment, is_safe, plain_lines, tag_name};

pub fn to_html(markdown: &str) -> String {
    let markdown = plain_lines(markdown);
    let mut filter = Sanitiser::default();
    Parser::new_ext(&markdown, OPTIONS).for_each(|event| filter.pass(event));
    let mut page = String::new();
    pulldown_cmark::html::push_html(&mut page, filter.events.into_iter());
    page
}

/// Lets through the events that are harmless, and turns the others into text.
#[derive(Default)]
struct Sanitiser<'a> {
    events: Vec<Event<'a>>,
    /// The raw tags that are open, innermost last.
    styles: Vec<&'static str>,
    /// For each open link or image, whether it is kept as a link.
    links: Vec<bool>,
    /// The block of raw HTML that is being read.
    block: String,
}

impl<'a> Sanitiser<'a> {
    fn pass(&mut self, event: Event<'a>) {
        match event {
            Event::Start(Tag::HtmlBlock) => self.block.clear(),
            Event::Html(text) => self.block.push_str(&text),
            Event::End(TagEnd::HtmlBlock) if is_comment(&self.block) => {}
            Event::End(TagEnd::HtmlBlock) => self.events.extend([
                Event::Start(Tag::Paragraph),
                Event::Text(std::mem::take(&mut self.block).into()),
                Event::End(TagEnd::Paragraph),
            ]),
            Event::InlineHtml(tag) if is_comment(&tag) => {}
            Event::InlineHtml(tag) => {
                let is_kept = self.keeps(tag_name(&tag));
                (self.events).push(if is_kept {
                    Event::InlineHtml(tag)
                } else {
                    Event::Text(tag)
                });
            }
            // An image becomes a link to it, so that opening a page fetches nothing.
            Event::Start(
                Tag::Link {
                    link_type,
                    dest_url,
                    title,
                    id,
                }
                | Tag::Image {
                    link_type,
                    dest_url,
                    title,
                    id,
                },
            ) => {
                let is_kept = is_safe(link_type, &dest_url) && self.links.is_empty();
                self.links.push(is_kept);
                let link = Tag::Link {
                    link_type,
                    dest_url,
                    title,
                    id,
                };
                self.events.extend(is_kept.then_some(Event::Start(link)));
            }
            Event::End(TagEnd::Link | TagEnd::Image) => {
                let was_kept = self.links.pop() == Some(true);
                self.events
                    .extend(was_kept.then_some(Event::End(TagEnd::Link)));
            }
            Event::End(
                TagEnd::Paragraph | TagEnd::Heading(_) | TagEnd::Item | TagEnd::TableCell,
            ) => {
                // A style that is left open ends with its block, and not with the page.
                let open = self.styles.drain(..).rev();
                (self.events).extend(open.map(|it| Event::InlineHtml(format!("</{it}>").into())));
                self.events.push(event);
            }
            other => self.events.push(other),
        }
    }

    /// Whether a tag breaks the line, opens a style, or closes the innermost one.
    fn keeps(&mut self, name: &str) -> bool {
        let opened = STYLES.into_iter().find(|&style| style == name);
        self.styles.extend(opened);
        let closes = |open: &mut &str| name.strip_prefix('/') == Some(*open);
        name == "br" || opened.is_some() || self.styles.pop_if(closes).is_some()
    }
}

#[cfg(test)]
mod tests {
    use super::super::prose::defused;
    use super::*;

    #[track_caller]
    fn check(markdown: &str, inner: &str) {
        assert_eq!(to_html(markdown), format!("<p>{inner}</p>\n"));
    }

    /// Neither `to_html` nor `defused` lets a tag through, even if the Markdown from `defused` goes
    /// to a renderer that allows raw HTML.
    #[track_caller]
    fn check_is_text(markdown: &str) {
        let mut trusting = String::new();
        pulldown_cmark::html::push_html(&mut trusting, Parser::new(&defused(markdown)));
        for page in [to_html(markdown), trusting] {
            assert!(
                page.starts_with("<p>") && page.matches('<').count() == 2,
                "{page}"
            );
        }
    }

    #[test]
    fn raw_html_is_text() {
        check("<script>x()</script>", "&lt;script&gt;x()&lt;/script&gt;");
        check_is_text("<div>\n[a](javascript:x())\n</div>");
        check_is_text("a <img src=x onerror=y> <code onclick=y>b");
    }

    #[test]
    fn plain_styles_stay_within_their_block() {
        check("a <code>&#124;</code><br/>b", "a <code>|</code><br/>b");
        check("a <b>c <!-- d --></i>", "a <b>c &lt;/i&gt;</b>");
    }

    #[test]
    fn only_links_to_the_web_or_the_page_are_kept() {
        check_is_text("[a](javascript:x()) [b](JaVa&#83;cript:y) ![c](data:,z) <javascript:x>");
        check("[a](#op.a)", "<a href=\"#op.a\">a</a>");
        check(
            "![a](https://example.com/a.png)",
            "<a href=\"https://example.com/a.png\">a</a>",
        );
    }
}
