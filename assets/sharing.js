// Copies the read-only link. `navigator.clipboard` is missing on an office network without HTTPS.
document.addEventListener("click", (event) => {
  const button = event.target.closest(".copy-link");
  if (!button) return;
  document.getElementById("shared-link").select();
  if (document.execCommand("copy")) button.querySelector(".mantine-Button-label").textContent = "Copied";
});

// Creating or revoking a link replaces the button that was pressed. The keyboard stays in the dialog.
document.addEventListener("click", ({ target }) => {
  target.closest(`button[id*='"sharing"']`)?.closest('[role="dialog"]')?.focus({ focusVisible: false });
});
