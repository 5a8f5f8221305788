// A job's current directory, which its relative paths start from.
import type { Job } from "../job.ts";
import { ErrnoError } from "./errors.ts";
import { namesOf, streamTreeOf } from "./tree.ts";

class CurrentDirectory {
  path = "/";
}

export function currentDirectory(job: Job): string {
  return job.parts.get(CurrentDirectory).path;
}

/** A path as the tree takes it. */
export function absolutePath(job: Job, path: string): string {
  if (path === "" || path.startsWith("/")) return path;
  return `${currentDirectory(job).replace(/\/$/, "")}/${path}`;
}

export function changeDirectory(job: Job, path: string): void {
  const absolute = absolutePath(job, path);
  if (!streamTreeOf(job.system).info(absolute).isFolder) throw new ErrnoError("ENOTDIR", absolute);
  job.parts.get(CurrentDirectory).path = `/${namesOf(absolute).join("/")}`;
}
