//! Reopens the app as it was left. It saves every few seconds, so even being killed loses little.

use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, SystemTime};
use std::{fs, process, thread};

use signal_hook::consts::{SIGINT, SIGTERM};
use tactus_engine::{Engine, Project, Remote};
use tactus_files::preset::{self, Preset};
use tactus_files::{factory, library};
use tactus_params::ParamId;
use tactus_params::table::Input;

const POLL: Duration = Duration::from_millis(100);
const POLLS_PER_SAVE: u64 = 30;

pub struct Memory {
    path: PathBuf,
    recalled: Project,
    /// Why the last scene could not be recalled.
    pub problem: Option<String>,
    /// The running engine, and its revision when it was last saved.
    running: Mutex<Option<(Remote, u64)>>,
}

impl Memory {
    pub fn recall() -> Self {
        let path = library::user_folder().join("last-scene.json");
        let (mut recalled, problem) = match path.exists().then(|| preset::load(&path)) {
            None => (factory::first_project(), None),
            Some(Ok(loaded)) => (loaded.preset.to_project(), None),
            Some(Err(error)) => {
                let now = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().as_secs();
                let copy = path.with_file_name(format!("unreadable-scene-{now}.json"));
                let kept = fs::rename(&path, &copy)
                    .map(|()| format!(" It is kept as {}.", copy.display()));
                (factory::first_project(), Some(format!("{error}.{}", kept.unwrap_or_default())))
            }
        };
        // Last time's headphones may be this time's speakers.
        recalled.scene.values.set(ParamId::input(Input::Monitor), 0.0);
        Self { path, recalled, problem, running: Mutex::new(None) }
    }

    /// An engine that plays the last scene, and that is saved from now on.
    pub fn engine(&self) -> Engine {
        let engine = Engine::new(&self.recalled);
        let running = (engine.remote().clone(), engine.remote().revision());
        *self.running.lock().unwrap_or_else(PoisonError::into_inner) = Some(running);
        engine
    }

    /// Saves from now on, and when the app is told to quit. Call it once the window is opening: by
    /// then the framework has set a handler that would swallow Ctrl-C, and this one goes on top.
    pub fn keep_saving(&'static self) {
        let told_to_quit = Arc::new(AtomicBool::new(false));
        for signal in [SIGINT, SIGTERM] {
            // Without the handler, the regular saves still stand.
            let _ = signal_hook::flag::register(signal, told_to_quit.clone());
        }
        thread::spawn(move || {
            for round in 1u64.. {
                thread::sleep(POLL);
                let quitting = told_to_quit.load(Ordering::Relaxed);
                if quitting || round % POLLS_PER_SAVE == 0 {
                    self.save();
                }
                if quitting {
                    process::exit(0);
                }
            }
        });
    }

    pub fn save(&self) {
        let mut running = self.running.lock().unwrap_or_else(PoisonError::into_inner);
        let Some((remote, saved)) =
            running.as_mut().filter(|(remote, saved)| remote.revision() != *saved)
        else {
            return;
        };
        let revision = remote.revision();
        match library::write(&self.path, &preset::encode(&Preset::Project(remote.project().into())))
        {
            Ok(()) => *saved = revision,
            Err(error) => eprintln!("error: the scene could not be saved: {error}"),
        }
    }
}
