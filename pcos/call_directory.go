package pcos

import "example.com/dosfamily/pcos/internal/disk"

// Remove deletes a file (call 26).
func (s *System) Remove(name string) error {
	e, err := s.findFile(name)
	if err != nil {
		return err
	}
	return s.remove(e)
}

func (s *System) remove(e entry) error {
	if err := s.checkAccess(e, changing); err != nil {
		return err
	}
	return s.commit(translate(e.Remove()))
}

// Rename gives a file another name on the same volume (call 27). The file keeps
// its password, and the new name must not have one. A hidden file comes into view.
func (s *System) Rename(name, newName string) error { return s.rename(name, newName, changing) }

func (s *System) rename(name, newName string, a access) error {
	to, err := s.parseFileName(newName)
	if err != nil || to.Password != "" {
		return ErrFileName
	}
	e, err := s.findFile(name)
	if err != nil {
		return err
	}
	if v, err := s.identify(to.Volume); err != nil || v.number != e.volume.number {
		return ErrFileName
	}
	if err := s.checkAccess(e, a); err != nil {
		return err
	}
	if err := e.Rename(to.Name); err != nil {
		return translate(err)
	}
	attributes := e.Attributes
	attributes.Hidden = false
	return s.commit(translate(e.SetAttributes(attributes)))
}

// setAttributes changes a file's password and protections. The original has no
// call for this: its commands use a routine of the kernel.
func (s *System) setAttributes(e entry, attributes disk.Attributes, a access) error {
	if err := s.checkAccess(e, a); err != nil {
		return err
	}
	return translate(e.SetAttributes(attributes))
}
