import { printableJson } from "../report/printable.js";
import { dotOf } from "./dot.js";
import { fitted } from "./fit.js";
import type { Picture } from "./model.js";
import { svgOf } from "./svg.js";

export const RENDERERS = {
  svg: (picture: Picture): string => svgOf(fitted(picture)),
  dot: (picture: Picture): string => dotOf(fitted(picture)),
  json: (picture: Picture): string => printableJson(picture),
};

export type PictureFormat = keyof typeof RENDERERS;
