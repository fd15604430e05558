//! Tells whether two names, or a name and a stream, lead to one file.

pub(super) use system::{Identity, is_standard_error, is_standard_output};

#[cfg(unix)]
mod system {
    use std::fs::{self, File, Metadata};
    use std::os::fd::AsFd;
    use std::os::unix::fs::MetadataExt;
    use std::path::Path;

    /// What all the names of a file have in common.
    #[derive(Clone, Debug, PartialEq, Eq)]
    pub(in crate::files) struct Identity {
        device: u64,
        inode: u64,
    }

    impl Identity {
        fn of(file: Metadata) -> Identity {
            Identity {
                device: file.dev(),
                inode: file.ino(),
            }
        }

        /// Nothing else can be lost: a terminal or a pipe may well be both read and written.
        pub(in crate::files) fn of_regular_file(path: &Path) -> Option<Identity> {
            fs::metadata(path)
                .ok()
                .filter(Metadata::is_file)
                .map(Identity::of)
        }

        pub(in crate::files) fn behind_standard_input() -> Option<Identity> {
            behind(std::io::stdin())
        }
    }

    fn behind(stream: impl AsFd) -> Option<Identity> {
        let file = File::from(stream.as_fd().try_clone_to_owned().ok()?);
        file.metadata().ok().map(Identity::of)
    }

    fn leads_to(path: &Path, stream: impl AsFd) -> bool {
        fs::metadata(path).is_ok_and(|file| Some(Identity::of(file)) == behind(stream))
    }

    pub(in crate::files) fn is_standard_output(path: &Path) -> bool {
        leads_to(path, std::io::stdout())
    }

    pub(in crate::files) fn is_standard_error(path: &Path) -> bool {
        leads_to(path, std::io::stderr())
    }
}

/// Elsewhere a stream has no name, and the full path stands for a file.
#[cfg(not(unix))]
mod system {
    use std::path::{Path, PathBuf};

    #[derive(Clone, Debug, PartialEq, Eq)]
    pub(in crate::files) struct Identity(PathBuf);

    impl Identity {
        pub(in crate::files) fn of_regular_file(path: &Path) -> Option<Identity> {
            path.canonicalize()
                .ok()
                .filter(|full| full.is_file())
                .map(Identity)
        }

        pub(in crate::files) fn behind_standard_input() -> Option<Identity> {
            None
        }
    }

    pub(in crate::files) fn is_standard_output(_: &Path) -> bool {
        false
    }

    pub(in crate::files) fn is_standard_error(_: &Path) -> bool {
        false
    }
}
