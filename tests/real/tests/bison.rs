//! Real grammars as written, against Bison and against Earley's recogniser.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;
use std::process::Command;

use precede_codegen::internal::Checked;
use precede_reference::advice::{follow, identity};
use precede_reference::cfg::Cfg;
use precede_reference::{Rng, accepted_grammars, earley, real_grammars};
use precede_tests_real::PARSERS;

/// Reads one sentence a line, ended by 0, and prints its reductions, then `ok` or the error's position.
const DRIVER: &str = r#"
static int tokens[100000], next;
int yylex(void) { return tokens[next++]; }
void yyerror(const char *message) {}
int main(void) {
    for (int count = 0; scanf("%d", &tokens[count]) == 1; count = tokens[count] ? count + 1 : 0) {
        if (tokens[count]) continue;
        next = 0;
        if (yyparse()) printf("|%d\n", next - 1); else puts("|ok");
    }
}
"#;

fn samples(cfg: &Cfg, count: usize) -> Vec<Vec<usize>> {
    let (mut rng, terminals) = (Rng(3), cfg.terminals());
    let sentences = cfg.sentences(&mut rng, count, 60);
    sentences
        .into_iter()
        .flat_map(|sentence| [rng.mutate(&sentence, &terminals), rng.mutate(&sentence, &terminals), sentence])
        .collect()
}

fn bison(name: &str, cfg: &Cfg, sentences: &[Vec<usize>]) -> String {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    fs::create_dir_all(&folder).unwrap();
    let prologue = "%{\n#include <stdio.h>\nint yylex(void);\nvoid yyerror(const char *);\n%}\n";
    fs::write(
        folder.join("g.y"),
        format!(
            "{prologue}{}{DRIVER}",
            cfg.to_yacc(|rule| if cfg.is_silent(rule) { String::new() } else { format!("printf(\"{rule} \");") })
        ),
    )
    .unwrap();
    let line =
        |sentence: &Vec<usize>| sentence.iter().map(|symbol| format!("{} ", 1000 + symbol)).collect::<String>() + "0\n";
    fs::write(folder.join("input"), sentences.iter().map(line).collect::<String>()).unwrap();
    let script = "bison -Werror=conflicts-sr -Werror=conflicts-rr -o g.c g.y && cc -o g g.c && ./g < input";
    let output = Command::new("sh").args(["-c", script]).current_dir(&folder).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

#[test]
#[ignore = "needs PRECEDE_TEST_DATA, bison and a C compiler"]
fn real_grammars_verdicts_trees_and_error_places_equal_bisons() {
    assert_eq!(PARSERS.len(), 11);
    for ((name, bnf), (_, parse)) in accepted_grammars().iter().zip(PARSERS) {
        let cfg = Cfg::from_bnf(bnf);
        let sentences = samples(&cfg, 1000);
        let answers = bison(name, &cfg, &sentences);
        assert_eq!(answers.lines().count(), sentences.len());
        let mut accepted = 0;
        for (sentence, answer) in sentences.iter().zip(answers.lines()) {
            let (text, (reductions, verdict)) = (cfg.text(sentence), answer.split_once('|').unwrap());
            let mut log = Vec::new();
            // The order of reductions determines the tree, but for silent rules.
            match parse(&text, &mut log) {
                Ok(()) => assert_eq!(
                    (log.iter().map(|rule| format!("{rule} ")).collect::<String>().as_str(), "ok"),
                    (reductions, verdict),
                    "{name}: {text}"
                ),
                Err(error) => assert_eq!(
                    text[..error.span().start].split_whitespace().count().to_string(),
                    verdict,
                    "{name}: {text}"
                ),
            }
            accepted += usize::from(verdict == "ok");
        }
        assert!((200..2900).contains(&accepted), "{name}: {accepted} accepted");
    }
}

#[test]
#[ignore = "needs PRECEDE_TEST_DATA"]
fn real_grammars_errors_equal_earleys_where_no_levels_are_declared() {
    let mut checked = 0;
    for ((name, bnf), (_, parse)) in accepted_grammars().iter().zip(PARSERS).filter(|((_, bnf), _)| !bnf.contains('%'))
    {
        let cfg = Cfg::from_bnf(bnf);
        for sentence in samples(&cfg, 200) {
            let text = cfg.text(&sentence);
            let wanted = earley::recognise(&cfg, &sentence).map_err(|failure| {
                (
                    failure.position,
                    failure
                        .expected
                        .iter()
                        .map(|token| token.map_or("end of input", |token| &cfg.names[token]))
                        .collect::<BTreeSet<_>>(),
                )
            });
            let found = parse(&text, &mut Vec::new()).map_err(|error| {
                (
                    text[..error.span().start].split_whitespace().count(),
                    error.expected().map(|name| name.trim_matches('"')).collect(),
                )
            });
            assert_eq!(found, wanted, "{name}: {text}");
        }
        checked += 1;
    }
    assert!(checked >= 4);
}

#[test]
#[ignore = "needs PRECEDE_TEST_DATA"]
fn real_grammars_with_conflicts_get_advice_that_holds() {
    let messages = |cfg: &Cfg| -> Vec<String> {
        let source = format!("parser G; {}", cfg.to_precede(|_| String::new(), |_, _| None));
        Checked::new(source.parse().unwrap()).diagnostics.into_iter().map(|diagnostic| diagnostic.message).collect()
    };
    let (grammars, mut followed) = (real_grammars("reject"), 0);
    assert_eq!(grammars.len(), 5);
    for (name, bnf) in grammars {
        let cfg = Cfg::from_bnf(&bnf);
        let found = messages(&cfg);
        assert!((1..=24).contains(&found.len()), "{name}: {}", found.len());
        for message in &found {
            let has_all =
                message.starts_with("conflict between") && message.contains('⟦') && message.contains("\nhelp: ");
            assert!(has_all, "{name}: {message}");
        }
        for (message, change) in found.iter().filter_map(|message| Some((message, follow(&cfg, message)?))).take(3) {
            let left = messages(&change.cfg);
            let is_other = |other: &String| other.starts_with("conflict") && identity(other) != identity(message);
            assert!(left.len() < found.len() && left.iter().all(is_other), "{name}: {message}\nleaves {left:#?}");
            assert!(change.lost.is_none_or(|lost| earley::recognise(&cfg, &lost).is_ok()), "{name}: {message}");
            followed += 1;
        }
    }
    assert!(followed >= 5, "{followed}");
}
