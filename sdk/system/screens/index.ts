// greenbar/screens
export { type FieldName, ScreenDriver } from "./driver.ts";
export type { EditingKey } from "./editor.ts";
export type {
  Color,
  InputField,
  Key,
  Position,
  Screen,
  ScreenHandler,
  ScreenReply,
  Style,
  StyleRun,
} from "./screen.ts";
