//! The models beside STK.

pub fn measure() -> anyhow::Result<bool> {
    anyhow::bail!("there are no models yet")
}
