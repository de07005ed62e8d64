//! What the command says about itself: help, usage errors, completions and the man page.

use crate::args::{Args, EXAMPLES};
use crate::failure::{Failure, ignore_closed_pipe};
use crate::flags::Example;
use crate::subcommand::Subcommand;
use crate::terminal;
use clap::error::ErrorKind;
use clap::{Arg, ArgAction, Command, CommandFactory, FromArgMatches, Subcommand as _};
use clap_mangen::Man;
use clap_mangen::roff::{Roff, bold, roman};
use std::ffi::OsString;
use std::io::{self, Write};
use std::path::Path;
use std::sync::OnceLock;

const EXIT_STATUS: &str =
    "0 if a match was found, 1 if none was, 2 after an error, 130 after Ctrl-C.";

/// What the command line asks for.
pub(crate) enum Request {
    Pair(Box<Args>),
    Subcommand(Box<Subcommand>),
    /// It only asked about the command.
    Answered,
}

/// The arguments that were parsed. Under Python, those of the process are others.
static ARGUMENTS: OnceLock<Vec<OsString>> = OnceLock::new();

/// The command line, as a shell would take it.
pub(crate) fn command_line() -> String {
    let quoted = |word: &OsString| {
        let word = word.to_string_lossy();
        let is_plain = word.chars().all(|c| c.is_alphanumeric() || "-_./=,:+@".contains(c));
        if is_plain && !word.is_empty() {
            format!(" {word}")
        } else {
            format!(" '{}'", word.replace('\'', r"'\''"))
        }
    };
    "lcs".to_owned() + &String::from_iter(ARGUMENTS.get().into_iter().flatten().map(quoted))
}

/// Reads the command line.
pub(crate) fn parse(words: &[OsString]) -> Result<Request, Failure> {
    ARGUMENTS.get_or_init(|| words.iter().skip(1).cloned().collect());
    let first = words.get(1).and_then(|word| word.to_str());
    match first.filter(|word| Subcommand::has_subcommand(word)) {
        Some(name) if !compares_a_file_named(name, words) => parse_subcommand(name, words),
        _ => parse_pair(words),
    }
}

/// A command line that works as `lcs A B` keeps that meaning, even if A has a subcommand's name.
fn compares_a_file_named(name: &str, words: &[OsString]) -> bool {
    let is_file = |path: &Path| path.metadata().is_ok_and(|kind| !kind.is_dir());
    let works = |args: Args| {
        let is_readable = |path: &Path| is_file(path) || path.as_os_str() == "-";
        args.check().is_ok() && args.files().is_ok_and(|[_, b]| is_readable(b))
    };
    let does = is_file(name.as_ref()) && pair_args(words).is_ok_and(works);
    if does {
        terminal::say(format_args!(
            "warning: comparing the file '{name}' with another; add --subcommand to run \
             'lcs {name}', or write ./{name} for the file"
        ));
    }
    does
}

fn pair_args(words: &[OsString]) -> Result<Args, clap::Error> {
    Args::from_arg_matches(&Args::command().try_get_matches_from(words)?)
}

fn parse_pair(words: &[OsString]) -> Result<Request, Failure> {
    answered(match pair_args(words) {
        Err(error) if error.use_stderr() => return Err(one_line(&error)),
        Err(asked) if asked.kind() == ErrorKind::DisplayHelp => whole_command().print_help(),
        Err(version) => version.print(),
        Ok(Args { completions: Some(shell), .. }) => {
            // The generator panics on a failed write, so it gets a buffer.
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut whole_command(), "lcs", &mut script);
            io::stdout().write_all(&script)
        }
        Ok(Args { man: true, .. }) => write_man_page(whole_command(), EXAMPLES),
        Ok(args) => return args.check().map(|()| Request::Pair(Box::new(args))),
    })
}

fn parse_subcommand(name: &str, words: &[OsString]) -> Result<Request, Failure> {
    let mut command = whole_command();
    let matches = match command.try_get_matches_from_mut(words) {
        Ok(matches) => matches,
        Err(error) if error.use_stderr() => return Err(one_line(&error)),
        Err(help) => return answered(help.print()),
    };
    if let Some((own, page)) = matches.subcommand_matches(name).zip(command.find_subcommand(name))
        && own.get_flag("man")
    {
        let page = page.clone().version(env!("CARGO_PKG_VERSION"));
        return answered(write_man_page(page, Subcommand::examples(name)));
    }
    let subcommand = Subcommand::from_arg_matches(&matches).map_err(|error| one_line(&error))?;
    Ok(Request::Subcommand(Box::new(subcommand)))
}

fn answered(printed: io::Result<()>) -> Result<Request, Failure> {
    ignore_closed_pipe(printed).map(|()| Request::Answered)
}

/// `lcs` with its subcommands, and with what they all have.
fn whole_command() -> Command {
    let switch = |name| Arg::new(name).long(name).action(ArgAction::SetTrue);
    let complete = |subcommand: Command| {
        let examples = Subcommand::examples(subcommand.get_name());
        subcommand
            .after_help(epilogue(examples))
            .allow_negative_numbers(true)
            .next_help_heading(None)
            .arg(switch("subcommand").help("Run this subcommand even if a file has its name"))
            .arg(switch("man").exclusive(true).help("Print the man page, as roff"))
    };
    Subcommand::augment_subcommands(Args::command())
        .mut_subcommands(complete)
        .after_help(epilogue(EXAMPLES))
        .disable_help_subcommand(true)
        .args_conflicts_with_subcommands(true)
        .subcommand_negates_reqs(true)
}

fn epilogue(examples: &[Example]) -> String {
    let examples =
        examples.iter().map(|(command, purpose)| format!("  {purpose}:\n    {command}\n"));
    format!("Examples:\n{}\nExit status: {EXIT_STATUS}", examples.collect::<String>())
}

fn one_line(error: &clap::Error) -> Failure {
    let cause = cause(error);
    let advice = match error.kind() {
        ErrorKind::MissingRequiredArgument if cause.ends_with("provided: --min-length <N>") => {
            "; usual values are 200 to deduplicate text, 50 to check a benchmark or for tokens, 10 for words, and 31 for DNA"
        }
        ErrorKind::MissingRequiredArgument => "; see --help",
        _ => "",
    };
    Failure::new(format_args!("{cause}{advice}"))
}

/// Keeps the cause and any suggestion from the paragraphs that clap would print.
pub(crate) fn cause(error: &clap::Error) -> String {
    let text = error.render().to_string();
    let lines = text.trim_start_matches("error: ").lines().map(str::trim);
    let mut line = String::new();
    for part in
        lines.take_while(|part| !part.starts_with("Usage:") && !part.starts_with("For more"))
    {
        match part.strip_prefix("tip: ") {
            Some(tip) => line.extend(["; ", tip]),
            None if part.is_empty() => {}
            None => line.extend([" ", part]),
        }
    }
    line.trim_start().to_owned()
}

fn write_man_page(command: Command, examples: &[Example]) -> io::Result<()> {
    let out = &mut io::stdout();
    Man::new(command.after_help(None)).render(out)?;
    let mut page = Roff::new();
    page.control("SH", ["EXAMPLES"]);
    for &(command, purpose) in examples {
        page.control("TP", []).text([bold(command)]).text([roman(purpose)]);
    }
    page.control("SH", ["EXIT STATUS"]).text([roman(EXIT_STATUS)]);
    page.to_writer(out)
}
