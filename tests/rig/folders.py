"""Lays files out on disk."""


def write_files(folder, files):
    """`files` holds bytes by relative path. Returns the folder."""
    for name, data in files.items():
        (path := folder / name).parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(data)
    return folder
