module statistics
  use kinds, only: wide
  implicit none
contains
  real(wide) function mean(values)
    real(wide), intent(in) :: values(:)
    mean = sum(values) / size(values)
  end function mean
end module statistics
