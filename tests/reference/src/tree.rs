//! Parse trees, as text that any parser can produce: `(3 a (1 b))` for rule 3 over `a` and rule 1.

use std::ops::Range;

use crate::cfg::Cfg;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Tree {
    /// The token at this position.
    Leaf(usize),
    Node(usize, Vec<Tree>),
}

impl Tree {
    /// Rules whose left side starts with `_` stand for shorthand, and leave only their children.
    /// Those that start with `Q` have no value, and leave nothing.
    /// With `spans`, each node ends in its byte range in `cfg.text(sentence)`.
    pub fn show(&self, cfg: &Cfg, sentence: &[usize], spans: bool) -> String {
        self.write(cfg, sentence, spans, &mut 0)
    }

    fn write(&self, cfg: &Cfg, sentence: &[usize], spans: bool, next: &mut usize) -> String {
        let first = *next;
        let Self::Node(rule, children) = self else {
            *next += 1;
            return format!(" {}", cfg.names[sentence[first]]);
        };
        let inner: String = children.iter().map(|child| child.write(cfg, sentence, spans, next)).collect();
        match cfg.names[cfg.rules[*rule].lhs].as_bytes()[0] {
            b'_' => return inner,
            b'Q' => return String::new(),
            _ => {}
        }
        let span = spans.then(|| {
            let end = cfg.text(&sentence[..*next]).len();
            end - cfg.text(&sentence[first..*next]).len()..end
        });
        node(*rule, &inner, span)
    }
}

pub fn node(rule: usize, children: &str, span: Option<Range<usize>>) -> String {
    format!(" ({rule}{children}{})", span.map(|span| format!(" @{span:?}")).unwrap_or_default())
}
