//! What the command says about itself: help, usage errors, completions and the man page.

use crate::args::{Args, EXAMPLES, EXIT_STATUS};
use crate::failure::{Failure, ignore_closed_pipe};
use clap::error::ErrorKind;
use clap::{Command, CommandFactory, FromArgMatches};
use clap_mangen::Man;
use clap_mangen::roff::{Roff, bold, roman};
use std::io::{self, Write};

/// Reads the command line. Returns `None` if it only asked about the command, and was answered.
pub(crate) fn parse() -> Result<Option<Args>, Failure> {
    let command = Args::command().after_help(epilogue());
    let parsed = command.try_get_matches().and_then(|matches| Args::from_arg_matches(&matches));
    let answered = match parsed {
        Err(error) if error.use_stderr() => return Err(one_line(&error)),
        Err(help_or_version) => help_or_version.print(),
        Ok(Args { completions: Some(shell), .. }) => {
            // The generator panics on a failed write, so it gets a buffer.
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Args::command(), "lcs", &mut script);
            io::stdout().write_all(&script)
        }
        Ok(Args { man: true, .. }) => write_man_page(Args::command(), &mut io::stdout()),
        Ok(args) => return args.check().map(|()| Some(args)),
    };
    ignore_closed_pipe(answered).map(|()| None)
}

fn epilogue() -> String {
    let examples = EXAMPLES.map(|(command, purpose)| format!("  {purpose}:\n    {command}\n"));
    format!("Examples:\n{}\nExit status: {EXIT_STATUS}", examples.concat())
}

/// Keeps the cause and any suggestion from the paragraphs that clap would print.
fn one_line(error: &clap::Error) -> Failure {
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
    let advice =
        if error.kind() == ErrorKind::MissingRequiredArgument { "; see --help" } else { "" };
    Failure::new(format_args!("{}{advice}", line.trim_start()))
}

fn write_man_page(command: Command, out: &mut impl Write) -> io::Result<()> {
    Man::new(command).render(out)?;
    let mut page = Roff::new();
    page.control("SH", ["EXAMPLES"]);
    for (command, purpose) in EXAMPLES {
        page.control("TP", []).text([bold(command)]).text([roman(purpose)]);
    }
    page.control("SH", ["EXIT STATUS"]).text([roman(EXIT_STATUS)]);
    page.to_writer(out)
}
