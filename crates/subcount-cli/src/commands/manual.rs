use std::path::PathBuf;

use clap::{Args, Command};
use clap_complete::Shell;
use subcount::report::Answer;

use crate::context::Context;
use crate::error::{Result, cannot};

/// Print the completion script for a shell
#[derive(Args)]
#[command(after_help = "Example:\n  subcount completions bash > \
         ~/.local/share/bash-completion/completions/subcount")]
pub(crate) struct Completions {
    /// The shell
    shell: Shell,
}

/// Print the man page, or write one for each command
#[derive(Args)]
#[command(
    after_help = "Examples:\n  subcount man | man -l -\n  subcount man --out \
         ~/.local/share/man/man1"
)]
pub(crate) struct Man {
    /// The folder for the pages
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
}

impl Completions {
    pub(crate) fn run(self, context: &Context, mut interface: Command) -> Result<Answer> {
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut interface, "subcount", &mut script);
        context
            .console
            .print_whole(&String::from_utf8_lossy(&script))?;
        Ok(Answer::Yes)
    }
}

impl Man {
    pub(crate) fn run(self, context: &Context, interface: Command) -> Result<Answer> {
        let Some(folder) = &self.out else {
            context
                .console
                .print_whole(&render(&clap_mangen::Man::new(interface))?)?;
            return Ok(Answer::Yes);
        };
        std::fs::create_dir_all(folder)
            .map_err(cannot(format!("write to {}", folder.display())))?;
        let mut interface = interface.disable_help_subcommand(true);
        interface.build();
        let mut commands = vec![interface];
        while let Some(command) = commands.pop() {
            commands.extend(command.get_subcommands().cloned());
            let page = clap_mangen::Man::new(command);
            let text = render(&page)?;
            context.saving(|files| files.save(folder.join(page.get_filename()), &text))?;
        }
        Ok(Answer::Yes)
    }
}

fn render(page: &clap_mangen::Man) -> Result<String> {
    let mut bytes = Vec::new();
    page.render(&mut bytes)
        .map_err(cannot("write the man page"))?;
    Ok(String::from_utf8_lossy(&bytes).into_owned())
}
