const outlines = {
  check: "M3 8.5l3.2 3.2L13 4.8",
  close: "M4 4l8 8M12 4l-8 8",
  copy: "M5.5 5.5h8v8h-8zM10.5 3v-.5h-8v8H3",
  download: "M8 2.5v8M4.8 7.5L8 10.7l3.2-3.2M3 13.5h10",
  info: "M8 14.2A6.2 6.2 0 108 1.8a6.2 6.2 0 000 12.4zM8 7.5V11M8 5v.1",
  lock: "M3.5 7h9v6.5h-9zM5.5 7V5a2.5 2.5 0 015 0v2",
  open: "M8 10.7v-8M4.8 5.7L8 2.5l3.2 3.2M3 10.5v3h10v-3",
  plus: "M8 3v10M3 8h10",
  settings: "M2 4.5h7M12 4.5h2M2 11.5h2M7 11.5h7M9 2.8h3v3.4H9zM4 9.8h3v3.4H4z",
  table: "M2.5 3h11v10h-11zM2.5 6.5h11M6.5 3v10",
  theme: "M8 14A6 6 0 108 2a6 6 0 000 12zM8 2v12M10 3v10M12 4v8",
  warning: "M8 2.2l6.3 11.1H1.7zM8 6.5v3M8 11.4v.1",
};

export type IconName = keyof typeof outlines;

/** A decorative icon in the colour of the text around it. */
export function Icon({ name }: { name: IconName }) {
  return (
    <svg class="icon" viewBox="0 0 16 16" aria-hidden="true">
      <path d={outlines[name]} />
    </svg>
  );
}
